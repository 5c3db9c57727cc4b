"""The types of the records inside an instance or a plan, for annotations. At run time each is a Record."""

from typing import Any, Optional

from .records import Typed

Moment = Any
"""A period or a number of periods; or, with a clock, a date, a time or a length of time."""


class _Noted(Typed):
    notes: Optional[str]


class Node(_Noted):
    id: str
    kind: str
    x: Optional[float]
    y: Optional[float]
    lat: Optional[float]
    lon: Optional[float]
    capacity: dict[str, float]
    parking: Optional[dict[str, float]]


class PerAsset(_Noted):
    time: Moment
    loaded_cost: Optional[float]
    empty_cost: Optional[float]


class Arc(_Noted):
    id: str
    from_: str
    to: str
    mode: str
    length: float
    two_way: bool
    capacity: dict[str, float]
    closed_during: list[Any]
    closed_to_assets: list[str]
    closed_to_items: list[str]
    per_asset: dict[str, PerAsset]


class Asset(_Noted):
    id: str
    group: str
    mode: str
    location: str
    source: Optional[str]
    count: Optional[float]
    ready: Moment
    carries: str
    weight_cap: Optional[float]
    volume_cap: Optional[float]
    lane_cap: Optional[float]
    seats: Optional[float]
    pax_volume: float
    speed: float
    load_time: Moment
    unload_time: Moment
    fixed_cost: float
    loaded_cost: float
    empty_cost: float
    shared: bool


class Item(_Noted):
    name: str
    quantity: float
    pax: bool
    weight: Optional[float]
    volume: float
    length: float
    carried_by: Optional[list[str]]


class Component(_Noted):
    id: str
    unit: Optional[str]
    origin: str
    destination: str
    earliest_departure: Moment
    earliest_arrival: Moment
    latest_arrival: Moment
    drop_cost: Optional[float]
    items: list[Item]  # type: ignore[assignment]


class Precedence(_Noted):
    first: str
    then: str
    min_lag: Moment
    max_lag: Moment


class Options(Typed):
    """What a plan was solved with."""

    fleet: str
    sharing: str
    vehicles: str
    objective: Optional[str]
    method: Optional[str]
    relaxation: Optional[str]
    root: Optional[str]
    branching: Optional[str]
    node_selection: Optional[str]
    heuristics: Optional[str]
    hold: Optional[str]
    now: Optional[str]
    pure_probing: Optional[bool]
    threads: Optional[int]
    width: Optional[int]
    seed: Optional[int]
    gap: Optional[float]
    absolute_gap: Optional[float]
    time_limit: Optional[float]
    node_limit: Optional[int]
    work_limit: Optional[float]
    memory_limit: Optional[float]
    cutoff: Optional[float]
    rel_share: Optional[float]
    disable: Optional[str]
    set: Optional[str]
    resume: Optional[str]
    file: Optional[str]
    start: Optional[str]
    repair: Optional[str]
    encoding: Optional[str]


class Draw(Typed):
    asset: str
    time: int
    time_at: Optional[str]
    count: float


class _OnArc(Typed):
    arc: str
    depart: int
    arrive: int
    depart_at: Optional[str]
    arrive_at: Optional[str]


class Run(_OnArc):
    asset: str
    loaded: bool
    count: float
    convoy: Optional[str]


class Load(Typed):
    item: str
    asset: str
    quantity: float


class Move(_OnArc):
    loads: list[Load]


class Itinerary(Typed):
    """A component's way through a plan."""

    id: str
    moves: list[Move]


class Parcel(Typed):
    component: str
    item: str
    quantity: float


class Manifest(_OnArc):
    asset: str
    count: float
    contents: list[Parcel]


class Delay(Typed):
    worst: Optional[int]
    bound: int


class Root(Typed):
    source: str
    bound: Optional[float]
    objective: Optional[float]
    plan_source: Optional[str]


class Reason(Typed):
    cause: str
    message: str
    components: list[str]


class Milestones(Typed):
    root: Optional[float]
    gap_10: Optional[float]
    gap_5: Optional[float]
    gap_0: Optional[float]
    res: Optional[float]


class Incumbent(Typed):
    objective: float
    source: str
    seconds: float
    nodes: int


class Progress(Typed):
    seconds: float
    nodes: int
    objective: Optional[float]
    bound: Optional[float]
