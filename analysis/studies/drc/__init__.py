"""DR Congo: competing rates of measles infection and vaccination (Sampson and Ferrari)."""
