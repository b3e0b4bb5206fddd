"""Each rule's example fires that rule, so the tables can be read as documentation."""

import sys

import pytest

from bot.grammar import explain
from bot.grammar.engine.rules import TABLES


@pytest.mark.parametrize(
    ("table", "rule"),
    [pytest.param(t, rule, id=f"{t.name}: {rule.name}") for t in TABLES for rule in t.rules],
)
def test_an_example_fires_its_rule(table, rule):
    said = list(explain.explained(rule.example, explain.group_of()))
    assert any(e.startswith(f"{table.name},") and e.endswith(f": {rule.name}") for e in said), said


def test_a_developer_sees_the_phrases_the_rules_and_the_outcome(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["explain", "60 wine without Bo", "--members", "Al", "Bo"])
    explain.main()
    assert [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()] == [
        "60 amount 60",
        "wine thing",
        "without without",
        "Bo exact name",
        'Only the note, of "Bo": a word gives it a role, or it is in a list',
        'Sure role, of "Bo": a word leads up to them',
        'Sure lead, of "Bo": the lead says it',
        "saved: Al paid €60.00 without Bo",
    ]
