import pytest

from trophic_core.companion._catalogue._claims import Claim


def claim(published, rule, **fields):
    fields = {"basis": "printed", "verdict": "reproduced"} | fields
    return Claim("paper", "id", "page", "where", "statement", published, rule, **fields)


@pytest.mark.parametrize(
    ("published", "rule", "inside", "outside"),
    [
        ("1.20", "exact", 1.205, 1.2051),
        ("-1.2", "exact", -1.25, 1.2),
        ("+1.00E7", "exact", 1.004e7, 1.006e7),
        ("0", "exact", 1e-12, 0.01),
        ("10.0", "integration", 10.14, 10.16),
        ("10", "monte_carlo", 10.79, 10.81),
        ("10", "reconstructed", 9.01, 8.99),
        ("0.04", "threshold", 0.0499, 0.0501),
        ("50", "length", 54.9, 55.1),
        ("16 to 18", "exact", 15.5, 18.6),
        ("< 4", "exact", 3.99, 4.0),
        ("> 98", "threshold", 98.1, 97.9),
        ("<= 20", "exact", 20.4, 20.6),
        (">= 20", "exact", 500, 19.4),
    ],
)
def test_each_rule_has_the_tolerance_that_the_book_states(published, rule, inside, outside):
    assert claim(published, rule).judge(inside, error=0.1).verdict == "reproduced"
    assert claim(published, rule).judge(outside, error=0.1).verdict == "differs"


def test_an_erratum_needs_both_a_miss_and_its_demonstration():
    printed = claim("1.0", "exact")
    assert printed.judge(2.0, erratum=True).verdict == "erratum"
    assert printed.judge(2.0, erratum=False).verdict == "differs"
    assert printed.judge(1.0, erratum=True).verdict == "reproduced"


@pytest.mark.parametrize("value", [None, float("nan"), float("-inf")])
def test_a_missing_value_never_agrees(value):
    assert claim("< 4", "exact").judge(value).verdict == "differs"


def test_words_are_judged_with_their_evidence():
    assert claim("rises", "statement").judge(False, evidence="falls").verdict == "differs"
    assert claim("Large", "category").judge("Large").verdict == "reproduced"
    with pytest.raises(ValueError, match="True or False"):
        claim("rises", "statement").judge(0.3, evidence="a number is not a test")
    with pytest.raises(ValueError, match="standard error"):
        claim("1", "monte_carlo").judge(1.0)


@pytest.mark.parametrize(
    ("published", "rule", "fields", "message"),
    [
        (1.2, "exact", {}, "must be text"),
        ("about 3", "exact", {}, "must read like"),
        ("3", "generous", {}, "rule must be"),
        ("3", "exact", {"verdict": "differs"}, "needs a note"),
        ("3", "exact", {"verdict": "uncheckable", "note": "n"}, "go together"),
    ],
)
def test_a_malformed_claim_is_refused(published, rule, fields, message):
    with pytest.raises(ValueError, match=message):
        claim(published, rule, **fields)
