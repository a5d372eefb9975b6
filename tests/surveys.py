"""Small synthetic surveys with a known answer."""

import numpy as np
import pandas as pd


def serology(foi=0.2, tested=1000):
    """The expected counts under a constant force of infection, at whole years of age 1 to 12."""
    age = np.arange(1, 13)
    susceptible = (np.exp(-foi * age) - np.exp(-foi * (age + 1))) / foi
    return pd.DataFrame({"age": age, "pos": np.rint(tested * (1 - susceptible)), "tot": tested})


def districts(fois, tested=1000):
    tables = [serology(foi, tested).assign(district=name) for name, foi in fois.items()]
    return pd.concat(tables, ignore_index=True)
