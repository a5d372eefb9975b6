"""Force of infection by age and time in Poland (Gwiazda, Miasojedow and Rosińska)."""
