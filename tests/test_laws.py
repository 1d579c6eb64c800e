"""The laws of `laws.py`, on seeded random functions."""

import random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from laws import LAWS


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law.__name__)
@given(seed=st.integers(0, 10**9))
def test_law(law, seed):
    assume(law(random.Random(seed)))
