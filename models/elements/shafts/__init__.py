"""The shafts of gear units, straddled or overhung: their loads, sections, seats and outer ends."""
