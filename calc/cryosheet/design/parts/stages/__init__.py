"""Stages: the parts that are each at one temperature. Each kind has a module."""

from cryosheet.design.parts.stages.base import Stage
from cryosheet.design.parts.stages.bath.stage import Bath
from cryosheet.design.parts.stages.cryocooler import CoolerStage
from cryosheet.design.parts.stages.dilution import DilutionStage
from cryosheet.design.parts.stages.fixed import FixedStage
from cryosheet.design.parts.stages.floating import FloatingStage
from cryosheet.design.parts.stages.on_stream import StreamStage
from cryosheet.design.parts.stages.vapour_cooled import VapourCooledStage

STAGE_TYPES: list[type[Stage]] = [
    Bath,
    CoolerStage,
    DilutionStage,
    VapourCooledStage,
    FixedStage,
    StreamStage,
    FloatingStage,
]
