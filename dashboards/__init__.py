"""Figures, pages, calculation sheets, drawings and the web explorer."""
