"""DR Congo: competing rates of measles infection and vaccination, by province."""
