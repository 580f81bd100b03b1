"""From text to syntax trees, by the tables that Lark makes from the grammars."""
