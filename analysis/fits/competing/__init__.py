"""Competing rates of infection and vaccination, from serology, vaccination and cases."""
