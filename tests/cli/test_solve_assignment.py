"""`tlsim solve assignment`, against every matching and against its own duals."""
import itertools
import math
import random

import pytest


def solve(tlsim, text):
    return tlsim.json("solve", "assignment", tlsim.write(text, "costs.csv"))


def best_matching(costs):
    """The most pairs, and their least cost."""
    if len(costs) > len(costs[0]):
        costs = list(zip(*costs))
    matchings = ([row[column] for row, column in zip(costs, columns) if row[column] < math.inf]
                 for columns in itertools.permutations(range(len(costs[0])), len(costs)))
    best = min(matchings, key=lambda pairs: (-len(pairs), sum(pairs)))
    return len(best), sum(best)


@pytest.mark.parametrize("rows, columns", [(1, 1), (1, 4), (4, 1), (5, 5), (3, 6), (6, 3)])
@pytest.mark.parametrize("forbidden", [0, 0.6])
def test_the_most_pairs_are_matched_at_least_cost(tlsim, rows, columns, forbidden):
    draw = random.Random(rows * 10 + columns)
    costs = [[math.inf if draw.random() < forbidden else draw.uniform(-5, 20)
              for _ in range(columns)] for _ in range(rows)]
    answer = solve(tlsim, "".join(",".join(map(repr, row)) + "\n" for row in costs))
    assert answer["status"] == "optimal"
    assert (len(answer["pairs"]), answer["objective"]) == pytest.approx(best_matching(costs))
    slack = [[cost - row_dual - column_dual
              for cost, column_dual in zip(row, answer["column_duals"], strict=True)]
             for row, row_dual in zip(costs, answer["row_duals"], strict=True)]
    assert min(map(min, slack)) > -1e-9
    for pair in answer["pairs"]:
        assert pair["cost"] == costs[pair["row"] - 1][pair["column"] - 1]
        assert slack[pair["row"] - 1][pair["column"] - 1] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("text", [
    "1.5,Inf\n4,2\n", "\ufeff1.5, +infinity\r\n\r\n4, 2e0", "1,5;INF\n4;2\n", "1.5\tinf\n4\t2\n"])
def test_a_matrix_may_come_from_any_spreadsheet(tlsim, text):
    assert solve(tlsim, text)["objective"] == 3.5


def test_the_text_lists_the_pairs(tlsim):
    lines = tlsim("solve", "assignment", tlsim.write("9,1\n2,9\n", "c.csv")).stdout.splitlines()
    assert [line.split()[:3] for line in lines[-2:]] == [["1", "2", "1"], ["2", "1", "2"]]


@pytest.mark.parametrize("text, parts", [
    ("", ["costs.csv:", "no costs"]),
    ("a,b\n1,2\n", ["costs.csv:1:", "no header"]),
    ("1,2\n3,nan\n", ["costs.csv:2:", 'column 2 has "nan"']),
    ("1,2\n3,-inf\n", ["costs.csv:2:", '"-inf"']),
    ("1,2\n3,1e300\n", ["costs.csv:2:", "Keep costs within"]),
    ("1,2\n\n,4\n", ["costs.csv:3:", "column 1 is empty"]),
    ("1,2\n3\n", ["costs.csv:2:", "the first has 2"]),
    ("1 2\n3 4\n", ["costs.csv:1:", "Put commas"]),
])
def test_a_bad_matrix_is_refused_with_line_and_cure(tlsim, text, parts):
    message = tlsim("solve", "assignment", tlsim.write(text, "costs.csv"), status=2).stderr
    assert all(part in message for part in parts), message


def test_a_wrong_kind_or_option_is_refused(tlsim):
    assert '"assignment"?' in tlsim("solve", "asignment", "costs.csv", status=2).stderr
    assert "--case" in tlsim("solve", "assignment", "costs.csv", "--case", "a", status=2).stderr
