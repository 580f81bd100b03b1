"""The languages of the TPTP library (Sutcliffe and Suttner): problems and interpretations."""
