"""CSV and XLSX files as people save them. Nothing here knows what a catalogue must hold."""
