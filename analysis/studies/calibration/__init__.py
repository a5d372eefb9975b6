"""Do the sampled fits recover parameters drawn from their priors?"""
