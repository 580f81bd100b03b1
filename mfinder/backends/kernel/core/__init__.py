"""The compiled part of the kernel. Each file also runs as it is, so a debugger can step through it.

Read them in this order: tables, watches, evaluation, propagation, search, minimality, orderly.
`setup.py` joins them into one module, so that the C compiler can inline calls from file to file.
A `cfunc` cannot raise once it is compiled, so every array is made large enough in advance.
"""
