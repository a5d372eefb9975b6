"""The one engine: it optimises or samples declared models, then compares and tabulates them."""
