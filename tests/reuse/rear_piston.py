"""An existing FMEA that suggestions and copies are made from."""

from worksheets import HEAD

HEADINGS = f"{HEAD} | Prevention | Action Taken | S | O | D"

REAR_PISTON = """
    Rear piston | Seizes in bore | Brake drags | 8 | Corrosion of plating | 6 | 7 | Salt spray test | Twin-lip boot | 8 | 2 | 3
                |                |             |   | Bore too small       | 3 | 3
    Rear piston | Cracks         | Fluid loss  | 10 | Wall too thin       | 2 | 4
    Piston seal | Swells         | Brake drags | 8 | Mineral oil          | 2 | 4
"""
