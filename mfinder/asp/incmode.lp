% clingo's syntax tree has no node for the line below, but its parser notes a second inclusion.
% So inspection.py reads this file first, to learn whether and where a program has that line.
#include <incmode>.
