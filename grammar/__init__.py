"""The Lark grammars of the input languages, installed as `mfinder.grammar`."""
