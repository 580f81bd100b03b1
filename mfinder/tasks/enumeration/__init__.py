"""Every model once: cut most isomorphic copies before they are found, and drop the rest after."""
