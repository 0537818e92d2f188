import pytest

from tlsim import Tlsim


@pytest.fixture
def tlsim(tmp_path):
    return Tlsim(tmp_path)
