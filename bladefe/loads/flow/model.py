"""The table [flow], and the load model that it chooses."""

from dataclasses import replace

import numpy as np

from bladefe.inputs.given import GivenCondition
from bladefe.inputs.idle import given_keys
from bladefe.inputs.keys.schema import ConditionKeys
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.table_owner import CaseText
from bladefe.loads.condition import Condition
from bladefe.loads.flow.in_wake import in_wake
from bladefe.loads.flow.matched import Matched, even_heads
from bladefe.loads.flow.motion import FlowMotion
from bladefe.loads.flow.operation import operating
from bladefe.loads.flow.propulsor import FlowSettings, Propulsor
from bladefe.loads.flow.running import Running, order_forces
from bladefe.loads.flow.transfer import Laying
from bladefe.loads.forces import axial_and_rest
from bladefe.loads.log import Log
from bladefe.loads.model import Installation, Load, LoadModel, Spread, as_given
from bladefe.loads.schoenherr import thrust_and_torque
from bladefe.meshing.blade_mesh import BladeMesh
from bladefe.meshing.settings import Resolution

# Each model's error as a share of the load, and its least as a thrust over the disc's area and the head at
# 0.7 R. About nine in ten of the measured points in the manual lie within them.
PANEL_ERROR, STRIP_ERROR = (0.10, 0.008), (0.18, 0.045)


class FlowKeys(Keys):
    """With this table, even an empty one, the load is found from [the flow round the blade](flow.md)."""

    enabled: bool = FlowSettings.enabled
    """With `false`, the flow serves only the conditions that say `load = "flow"`."""
    viscous: bool = FlowSettings.viscous
    """With `false`, the panel method has an ideal fluid, so that it can be compared with other programs."""
    resolution: Resolution = FlowSettings.resolution
    """The number of panels on a blade.

    `"normal"` has 20 strips of 48 panels; `"coarse"` has 0.7 times as many each way, and `"fine"` twice as
    many.
    """
    flexible: bool = FlowSettings.flexible
    """Whether the mean load follows the blade's deflection.

    A thrust or a power that you give stays as given.
    """


class FlowModel(LoadModel[FlowSettings]):
    name, keys, settings, section = "flow", FlowKeys, FlowSettings, "flow.html"

    def read(self, keys: FlowKeys, text: CaseText) -> FlowSettings:
        settings = FlowSettings(**dict(keys))
        for name, condition in text.keys.conditions.items():
            if condition.load == self.name or (
                not (condition.load or condition.pressure_file) and keys.enabled
            ):
                for key in given_keys(f"conditions.{name}", condition, "chordwise"):
                    text.origin.idle(key, "the flow gives the load's shape")
        return settings

    def claims(self, keys: ConditionKeys, settings: FlowSettings | None) -> bool:
        return bool(settings and settings.enabled)

    def operate(self, given: GivenCondition, site: Installation, log: Log) -> Condition:
        propulsor = Propulsor.under(as_given(given, site.blade), site)
        condition = operating(given, propulsor, log)
        if not propulsor.settings.viscous:
            log.warn(
                "flow.viscous is false, so the torque holds no friction. That serves to compare with other "
                "programs."
            )
        return in_wake(Running.of(condition, propulsor), condition, propulsor, log)

    def load(self, condition: Condition, site: Installation, mesh: BladeMesh, highest_order: int) -> Load:
        matched, propulsor = matched_flow(condition, site), Propulsor.under(condition, site)
        running, laying = Running.of(condition, propulsor), Laying(mesh, site.blade, condition.pitch_change)
        mean = laying.on_mesh(matched.state.lattice, matched.forces[None])[0]
        if condition.given and condition.given.harmonics:
            load = Load.pulsating(
                *axial_and_rest(mean, site.blade.propeller, condition), condition, highest_order
            )
        elif highest_order and condition.harmonics:
            orders, shapes, weights = order_forces(running).compressed(highest_order)
            laid = running.scale * site.water.density * laying.on_mesh(running.lattice, shapes)
            load = Load(mean, orders, laid, weights, running.error)
        else:
            load = Load.of(mean)
        motion = FlowMotion(running, laying, site.water, propulsor.settings.flexible)
        return replace(load, motion=motion if running.share else None)

    def spread(self, condition: Condition, site: Installation, mesh: BladeMesh, load: Load) -> Spread:
        """The load, more and less its model's error. Near no thrust that is an even pressure."""
        assert condition.flow
        propulsor, flow, propeller = Propulsor.under(condition, site), condition.flow, site.blade.propeller
        share, least = flow.panel_share * np.array(PANEL_ERROR) + (1 - flow.panel_share) * np.array(
            STRIP_ERROR
        )
        head = propulsor.head(flow.inflow)
        known = condition.given and condition.given.thrust is not None
        rest = 0.0 if known else max(least * head - share * abs(condition.thrust), 0.0)
        plausible = [(1 + share) * load.mean, (1 - share) * load.mean]
        if rest:
            lattice = propulsor.flow(condition.pitch_change).lattice
            pressed = (
                lattice.mean_areas
                * (even_heads(lattice, flow.inflow, propulsor.angular_speed) / lattice.sizes)[..., None]
            )
            laying = Laying(mesh, site.blade, condition.pitch_change)
            even = laying.on_mesh(lattice, rest / propeller.blades * pressed[None])[0]
            plausible = [plausible[0] + even, plausible[0] - even]
        return Spread(tuple(plausible), thrust_and_torque(mesh, propeller, condition).sum(axis=0))


def matched_flow(condition: Condition, site: Installation) -> Matched:
    assert condition.flow
    return Matched.of(Propulsor.under(condition, site), condition, condition.flow.inflow)
