"""Tables, exports and the web site."""
