"""Print docs/techniques.md, from the table in mfinder/techniques.py."""

from mfinder.techniques import FORMER_NAMES, TECHNIQUES

print("""# Techniques

A technique makes the search faster. It may change which model is found, but no answer.
`--disable NAME` switches one off, and [Performance](performance.md#each-technique) has their gains.
Those that lose models are off for `enumerate`, `export` and `explain`.

This page is printed by `python scripts/techniques.py`, from the table in
[`techniques.py`](../mfinder/techniques.py). That table also has each technique's thresholds.

| name | what it does | loses models | read it in |
| --- | --- | --- | --- |""")
for each in TECHNIQUES.values():
    name = f"`{each.name}`" if each.has_switch else f"{each.name} (always on)"
    loses = "no" if each.keeps_every_model else "yes"
    print(f"| {name} | {each.help} | {loses} | [`{each.module}`](../mfinder/{each.module}) |")
print("\n`--disable` also accepts these names:\n")
for old, new in FORMER_NAMES.items():
    print(f"- `{old}`, which means `{new}`" if new else f"- `{old}`, which changes nothing")
