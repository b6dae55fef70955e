"""The policy as a map over free beds and the list."""

from bedcore.studies.regions.mapping import RegionMap, region_map

__all__ = ["RegionMap", "region_map"]
