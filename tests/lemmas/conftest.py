from fractions import Fraction

import pytest

from lemmas.audit import audit, paper_graph


@pytest.fixture(scope="session")
def graph():
    return paper_graph()


@pytest.fixture(scope="session")
def confirmed(graph):
    return audit(Fraction(10, 13), graph=graph)
