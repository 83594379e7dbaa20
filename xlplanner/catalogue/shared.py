"""Words that the sheets of several planners have in common."""

from xlplanner.catalogue.text import Text

TEMPLATE = Text("plantilla", "template")
EXAMPLE = Text("ejemplo", "example")

PLAN = Text("Plan", "Plan")
GANTT = Text("Gantt", "Gantt")
GANTT_TITLE = Text("Diagrama de Gantt", "Gantt chart")
BY_STATION = Text("Por estación", "By station")

START = Text("Inicio", "Start")
END = Text("Fin", "End")
TOTAL = Text("Total", "Total")
OBJECTIVE = Text("Objetivo", "Objective")
THIS_PLAN = Text("Este plan", "This plan")
IN_UNIT = Text("{name} ({unit})", "{name} ({unit})")

PROVING = Text("Buscando la demostración", "Looking for a proof")
