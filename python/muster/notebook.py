"""How a plan shows itself in a notebook: its figures, and a bar for each move of each convoy."""

from html import escape
from operator import itemgetter
from typing import Any, Mapping, Optional

_MOST_CONVOYS = 60
_LABEL, _WIDTH, _ROW = 150, 560, 18


def _number(value: Optional[float]) -> str:
    return "none" if value is None else f"{value:,.10g}"


def _figures(plan: Mapping[str, Any]) -> str:
    figures = {"instance": plan.get("instance"), "status": plan.get("status"), "cost": _number(plan.get("objective")),
               "bound": _number(plan.get("bound"))}
    if plan.get("gap") is not None:
        figures["gap"] = f"{plan['gap']:.2%}"
    if plan.get("delay"):
        figures["worst delay"] = _number(plan["delay"]["worst"])
    if plan.get("draws"):
        figures["vehicles"] = _number(round(sum(draw["count"] for draw in plan["draws"]), 2))
    if plan.get("dropped"):
        figures["dropped"] = ", ".join(plan["dropped"])
    heads = "".join(f"<th>{name}</th>" for name in figures)
    cells = "".join(f"<td>{escape(str(value or ''))}</td>" for value in figures.values())
    return f"<table><tr>{heads}</tr><tr>{cells}</tr></table>"


def _when(move: Mapping[str, Any], end: str) -> str:
    return escape(str(move.get(end + "_at") or f"period {move[end]}"))


def _timetable(convoys: list[Mapping[str, Any]]) -> str:
    moves = [move for convoy in convoys for move in convoy["moves"]]
    if not moves:
        return ""
    first, last = min(moves, key=itemgetter("depart")), max(moves, key=itemgetter("arrive"))
    scale = _WIDTH / max(last["arrive"] - first["depart"], 1)
    parts = [f'<text x="{_LABEL}" y="12">{_when(first, "depart")}</text>',
             f'<text x="{_LABEL + _WIDTH}" y="12" text-anchor="end">{_when(last, "arrive")}</text>']
    for row, convoy in enumerate(convoys, 1):
        parts.append(f'<text y="{row * _ROW + 12}">{escape(convoy["id"][:22])}</text>')
        for move in convoy["moves"]:
            assets = ", ".join(sorted({load["asset"] for load in move.get("loads", ())}))
            parts.append(f'<rect x="{_LABEL + scale * (move["depart"] - first["depart"]):.1f}" y="{row * _ROW + 2}" '
                         f'width="{scale * (move["arrive"] - move["depart"]):.1f}" height="{_ROW - 4}" fill="#3b7dbf" '
                         f'stroke="#fff"><title>{escape(move["arc"])}: {_when(move, "depart")} to '
                         f'{_when(move, "arrive")}. {escape(assets)}</title></rect>')
    return (f'<svg role="img" aria-label="Timetable" width="{_LABEL + _WIDTH}" height="{(len(convoys) + 1) * _ROW}" '
            f'font-size="12" fill="currentColor">{"".join(parts)}</svg>')


def plan_html(plan: Mapping[str, Any]) -> str:
    convoys = plan.get("components", [])
    notes = [reason["message"] for reason in plan.get("reasons", ())] + list(plan.get("warnings", ()))
    if len(convoys) > _MOST_CONVOYS:
        notes.append(f"These are {_MOST_CONVOYS} of {len(convoys)} convoys. muster.report() shows them all.")
    paragraphs = "".join(f"<p>{escape(note)}</p>" for note in notes)
    return f"<div>{_figures(plan)}{_timetable(convoys[:_MOST_CONVOYS])}{paragraphs}</div>"
