"""Does the competing-rates fit recover parameters drawn from its prior?"""
