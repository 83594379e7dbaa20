"""The tables and settings that a moulding workbook holds."""

from xlplanner.catalogue import Text
from xlplanner.tables import units
from xlplanner.tables.names import id_key, numbered
from xlplanner.tables.schema import (
    Date,
    Field,
    Id,
    Label,
    Matrix,
    Moment,
    Need,
    Number,
    Schema,
    Table,
)

LIGHT = Text("Claro", "Light")
DARK = Text("Oscuro", "Dark")
_TONE_WORDS = {
    **dict.fromkeys(("claro", "clara", "claros", "light"), "light"),
    **dict.fromkeys(("oscuro", "oscura", "oscuros", "dark"), "dark"),
}

PRODUCT_ID = Id("product")
COLOUR_ID = Id("colour")
REFERENCE_ID = Id("reference")
ORDER_ID = Id("order")
LINE_ID = Id("line", numbered("linea", "line", "lin", "l"))
TONE_ID = Id("tone", lambda text: _TONE_WORDS.get(id_key(text), id_key(text)))

_LONGEST = 10 * 365 * 24 * 60
_MINUTES = Number(units.MINUTES, maximum=_LONGEST)
_QUANTITY = Number(units.THOUSANDS, positive=True)
_COUNT = Number(positive=True, whole=True)
_LOSS = Number(units.SHARE, maximum=1)

_PRODUCT = Text("Producto", "Product")
_PRODUCT_SYNONYMS = Text("Productos, Familia", "Products, Family")
_COLOUR = Text("Color", "Colour")
_LINE = Text("Línea", "Line")
_LINE_SYNONYMS = Text("Líneas, Máquina, Inyectora", "Lines, Machine")
_LOT_SIZE = Text("PedidoMax", "Largest lot")
_LOT_SIZE_SYNONYMS = Text("Pedido máximo, Lote máximo", "Max lot, Max order")
_ACTIVE_LINES = Text("Líneas activas", "Active lines")
_FOR_THIS_PRODUCT = Text(
    "Sustituye al parámetro general para este producto.",
    "Replaces the general setting for this product.",
)

TONES = Table(
    "changeovers",
    Text("Tiempos de cambio", "Changeover times"),
    Text("cambios", "changeovers"),
    synonyms=Text("Tiempos de setup, Setup, Cambios", "Setup times, Changeovers"),
    help=Text(
        "Minutos para pasar de una referencia a otra distinta, según sus tonalidades.",
        "Minutes to change from one reference to a different one, by their tones.",
    ),
    columns=(
        Field(
            "tone",
            Text("Desde \\ Hasta", "From \\ To"),
            TONE_ID,
            Text(
                "La tonalidad que sale. Añada una fila y una columna por cada tonalidad.",
                "The outgoing tone. Add a row and a column for each tone.",
            ),
            Text(
                "De \\ A, Desde, Tiempos de setup, Tiempos de cambio",
                "From, Setup times, Changeovers",
            ),
            Need.VALUE,
            defines=True,
        ),
    ),
    matrix=Matrix(
        TONE_ID,
        Field(
            "minutes",
            Text("Tiempo de cambio", "Changeover time"),
            _MINUTES,
            Text("Una columna por cada tonalidad que entra.", "One column for each incoming tone."),
            need=Need.VALUE,
        ),
    ),
)

COLOURS = Table(
    "colours",
    Text("Colores", "Colours"),
    Text("colores", "colours"),
    synonyms=Text("", "Colors"),
    help=Text("La tonalidad de cada color.", "The tone of each colour."),
    columns=(
        Field(
            "colour",
            _COLOUR,
            COLOUR_ID,
            Text("Nombre del color, como en los pedidos.", "The colour's name, as in the orders."),
            Text("Colores", "Color, Colours, Colors"),
            Need.VALUE,
            defines=True,
        ),
        Field(
            "tone",
            Text("Tonalidad", "Tone"),
            TONE_ID,
            Text(
                "Una de la tabla de tiempos de cambio.", "One from the table of changeover times."
            ),
            Text("Tono", "Shade"),
            Need.VALUE,
            grouped=True,
        ),
        Field(
            "lcm",
            Text("lcm", "lcm"),
            _COUNT,
            Text(
                "Sustituye al parámetro lcm para este color.",
                "Replaces the setting lcm for this colour.",
            ),
        ),
    ),
)

PRODUCTS = Table(
    "products",
    Text("Productos", "Products"),
    Text("productos", "products"),
    required=False,
    help=Text(
        "El pallet de cada producto. Cada producto tiene sus líneas y se programa por separado.",
        "Each product's pallet. Each product has its own lines and is planned separately.",
    ),
    columns=(
        Field(
            "product",
            _PRODUCT,
            PRODUCT_ID,
            Text("Nombre del producto.", "The product's name."),
            _PRODUCT_SYNONYMS,
            Need.VALUE,
            defines=True,
        ),
        Field(
            "pieces_per_box",
            Text("Piezas por caja", "Pieces per box"),
            _COUNT,
            Text("Piezas que lleva una caja.", "Pieces in one box."),
            Text("Unidades por caja, Piezas/caja, Uds/caja", "Units per box"),
            Need.HEADER,
        ),
        Field(
            "boxes_per_pallet",
            Text("Cajas por pallet", "Boxes per pallet"),
            _COUNT,
            Text("Cajas que lleva un pallet.", "Boxes on one pallet."),
            Text("Cajas por palet, Cajas por palé, Cajas/pallet, Cajas por tarima", ""),
            Need.HEADER,
        ),
        Field("max_lot", _LOT_SIZE, _QUANTITY, _FOR_THIS_PRODUCT, _LOT_SIZE_SYNONYMS),
        Field("active_lines", _ACTIVE_LINES, _COUNT, _FOR_THIS_PRODUCT),
        Field("w", Text("w", "w"), Number(), _FOR_THIS_PRODUCT),
    ),
)

LINES = Table(
    "lines",
    Text("Líneas", "Lines"),
    Text("líneas", "lines"),
    synonyms=Text("Tasas de salida", "Output rates"),
    help=Text(
        "Escriba la tasa de salida de cada línea, o bien sus cavidades y su tiempo de ciclo.",
        "Type each line's output rate, or else its cavities and cycle time.",
    ),
    needs_one_of=("rate", "cavities"),
    columns=(
        Field(
            "line",
            _LINE,
            LINE_ID,
            Text("«Línea 3», «L03» y «3» son la misma.", "“Line 3”, “L03” and “3” are the same."),
            _LINE_SYNONYMS,
            Need.VALUE,
            defines=True,
        ),
        Field(
            "product",
            _PRODUCT,
            PRODUCT_ID,
            Text(
                "El que fabrica la línea. Sobra si solo hay uno.",
                "What the line makes. Not needed if there is only one.",
            ),
            _PRODUCT_SYNONYMS,
            grouped=True,
        ),
        Field(
            "rate",
            Text("Tasa de salida", "Output rate"),
            Number(units.per(units.PIECES, units.MINUTES)),
            Text(
                "Piezas buenas por minuto. 0 es una línea fuera de servicio.",
                "Good pieces a minute. 0 is a line out of service.",
            ),
            Text(
                "Tasas de salida, Tasa de salida real, Tasa, Velocidad, Cadencia",
                "Output rates, Rate, Speed",
            ),
        ),
        Field(
            "cavities",
            Text("Cavidades", "Cavities"),
            Number(whole=True),
            Text("Piezas por ciclo, si no hay tasa.", "Pieces a cycle, if there is no rate."),
            Text("Número de cavidades, Nº cavidades", ""),
        ),
        Field(
            "cycle_time",
            Text("Tiempo de ciclo", "Cycle time"),
            Number(units.SECONDS, positive=True),
            Text(
                "Lo que dura un ciclo, si no hay tasa.", "One cycle's length, if there is no rate."
            ),
            Text("Ciclo", "Cycle"),
        ),
        Field(
            "performance",
            Text("Rendimiento", "Performance"),
            _LOSS,
            Text("Parte de las cavidades que funciona.", "The share of cavities that work."),
            Text("Pérdidas de rendimiento, Pérdidas Rendim.", ""),
            default=1.0,
        ),
        Field(
            "quality",
            Text("Calidad", "Quality"),
            _LOSS,
            Text("Parte de las piezas que sale buena.", "The share of pieces that are good."),
            Text("Pérdidas de calidad", ""),
            default=1.0,
        ),
        Field(
            "last_colour",
            Text("Último color", "Last colour"),
            COLOUR_ID,
            Text(
                "De una línea parada. En blanco, arranca sin cambio.",
                "Of an idle line. If blank, it starts with no changeover.",
            ),
            Text("Color anterior", "Last color, Previous colour"),
        ),
    ),
)

ORDERS = Table(
    "orders",
    Text("Pedidos", "Orders"),
    Text("pedidos", "orders"),
    help=Text("Un pedido pendiente por fila.", "One pending order a row."),
    columns=(
        Field(
            "order",
            Text("Pedido/Item", "Order"),
            ORDER_ID,
            Text("Código del pedido, sin repetir.", "The order's code, with no repeats."),
            Text(
                "Pedido, Pedidos, Nº pedido, Número de pedido, Código de pedido, Orden, OF",
                "Order/Item, Orders, Order id, Order no, Order number",
            ),
            Need.VALUE,
            unique=True,
        ),
        Field(
            "product",
            _PRODUCT,
            PRODUCT_ID,
            Text(
                "Decide en qué líneas puede ir. Sobra si solo hay uno.",
                "Decides which lines can take it. Not needed if there is only one.",
            ),
            _PRODUCT_SYNONYMS,
            grouped=True,
        ),
        Field(
            "colour",
            _COLOUR,
            COLOUR_ID,
            Text("Uno de la tabla de colores.", "One from the table of colours."),
            Text("Colores", "Color"),
            Need.VALUE,
            grouped=True,
        ),
        Field(
            "reference",
            Text("Referencia", "Reference"),
            REFERENCE_ID,
            Text(
                "Entre pedidos de la misma referencia no hay cambio.",
                "There is no changeover between orders of one reference.",
            ),
            Text("Ref, Referencias, Artículo, Material, SKU", "Ref, Article, Part, SKU"),
            Need.VALUE,
            grouped=True,
        ),
        Field(
            "description",
            Text("Descripción", "Description"),
            Label(),
            Text("Se copia al plan.", "Copied to the plan."),
            default="",
        ),
        Field(
            "due",
            Text("Fecha de entrega", "Due date"),
            Date(end_of_day=True),
            Text(
                "Sin hora, vale hasta las 23:59. En blanco, no tiene plazo.",
                "With no time it means 23:59. If blank, there is no deadline.",
            ),
            Text(
                "Entrega, Fecha límite, Vencimiento, Fecha de vencimiento",
                "Delivery date, Due, Deadline",
            ),
            Need.HEADER,
        ),
        Field(
            "quantity",
            Text("Cantidad requerida", "Quantity"),
            _QUANTITY,
            Text("En miles de piezas.", "In thousands of pieces."),
            Text("Cantidad, Cantidad pedida, Cant", "Required quantity, Quantity required, Qty"),
            Need.VALUE,
        ),
    ),
)

RUNNING = Table(
    "running",
    Text("Pedidos en curso", "Running orders"),
    Text("en curso", "running"),
    required=False,
    synonyms=Text("En curso", "Orders in progress"),
    help=Text(
        "Lo que cada línea está fabricando al inicio de la programación.",
        "What each line is making at the start of the plan.",
    ),
    columns=(
        Field(
            "line",
            _LINE,
            LINE_ID,
            Text("Una de la tabla de líneas.", "One from the table of lines."),
            _LINE_SYNONYMS,
            Need.VALUE,
            unique=True,
        ),
        Field(
            "reference",
            Text("Referencia en curso", "Running reference"),
            REFERENCE_ID,
            Text("Como en los pedidos.", "As in the orders."),
            Text("Referencia, Ref", "Reference, Current reference, Ref"),
            Need.HEADER,
        ),
        Field(
            "colour",
            Text("Color de ref.", "Running colour"),
            COLOUR_ID,
            Text("Uno de la tabla de colores.", "One from the table of colours."),
            Text("Color de referencia, Color en curso, Color", "Reference colour, Colour, Color"),
            Need.HEADER,
        ),
        Field(
            "quantity",
            Text("Cantidad restante", "Remaining quantity"),
            Number(units.THOUSANDS),
            Text(
                "Lo que falta. Con 0, la línea está parada y conserva esa referencia.",
                "What is left. With 0 the line is idle and still set up for that reference.",
            ),
            Text(
                "Restante, Cantidad pendiente, Cantidad",
                "Quantity remaining, Remaining, Quantity left, Quantity",
            ),
            Need.HEADER,
        ),
    ),
)

STOPS = Table(
    "maintenance",
    Text("Mantenimiento preventivo", "Preventive maintenance"),
    Text("mantenimiento", "maintenance"),
    required=False,
    synonyms=Text("Mantenimiento, Paradas", "Maintenance, Maintenance stops, Stops"),
    help=Text(
        "Una parada por fila. Cuenta como un trabajo de tonalidad clara.",
        "One stop a row. It counts as a job of light tone.",
    ),
    columns=(
        Field(
            "line",
            _LINE,
            LINE_ID,
            Text("Una línea puede tener varias paradas.", "A line may have several stops."),
            _LINE_SYNONYMS,
            Need.VALUE,
            grouped=True,
        ),
        Field(
            "start",
            Text("Comienzo mantenimiento", "Maintenance start"),
            Moment(_MINUTES),
            Text(
                "Minutos desde el inicio de la programación, o fecha y hora.",
                "Minutes from the start of the plan, or a date and time.",
            ),
            Text("Inicio mantenimiento, Comienzo, Inicio, Desde", "Stop start, Start, From"),
            Need.HEADER,
        ),
        Field(
            "end",
            Text("Finalización mantenimiento", "Maintenance end"),
            Moment(_MINUTES),
            Text("Igual que el comienzo.", "In the same form as the start."),
            Text("Fin mantenimiento, Finalización, Fin, Hasta", "Stop end, End, Finish, To"),
            Need.HEADER,
        ),
        Field(
            "tpm",
            Text("tpm", "tpm"),
            _MINUTES,
            Text(
                "Sustituye al parámetro tpm para esta parada.",
                "Replaces the setting tpm for this stop.",
            ),
        ),
    ),
)

SPECIAL = Table(
    "special_changeovers",
    Text("Cambios especiales", "Special changeovers"),
    Text("cambios especiales", "special changeovers"),
    required=False,
    help=Text(
        "Cambios entre colores o referencias que no siguen la tabla de tonalidades.",
        "Changeovers between colours or references that do not follow the tone table.",
    ),
    columns=(
        Field(
            "from",
            Text("Desde", "From"),
            Label(),
            Text("Color o referencia que sale.", "The outgoing colour or reference."),
            Text("Origen", ""),
            Need.VALUE,
            grouped=True,
        ),
        Field(
            "to",
            Text("Hasta", "To"),
            Label(),
            Text("Color o referencia que entra.", "The incoming colour or reference."),
            Text("Destino, Hacia", ""),
            Need.VALUE,
        ),
        Field(
            "minutes",
            Text("Tiempo de cambio", "Changeover time"),
            _MINUTES,
            Text(
                "Una referencia manda sobre un color.",
                "A reference takes precedence over a colour.",
            ),
            Text("Tiempo de setup, Minutos, Tiempo, Duración, Setup", "Setup time, Minutes, Time"),
            Need.VALUE,
        ),
    ),
)

SETTINGS = (
    Field(
        "start",
        Text("Inicio de la programación", "Plan start"),
        Date(),
        Text("Fecha y hora del minuto 0.", "The date and time of minute 0."),
        Text("Inicio, Fecha de inicio", "Start, Schedule start, Start of the schedule, Start date"),
        Need.VALUE,
    ),
    Field(
        "horizon",
        Text("Horizonte", "Horizon"),
        Number(units.DAYS, positive=True, maximum=3650),
        Text(
            "Se avisa si la producción lo supera.", "A warning is given if production outlasts it."
        ),
        default=15.0,
    ),
    Field(
        "active_lines",
        _ACTIVE_LINES,
        _COUNT,
        Text(
            "Máximo por producto. En blanco, las mínimas que cumplan las fechas.",
            "The most for each product. If blank, the fewest that meet the due dates.",
        ),
        Text("", "Max lines"),
    ),
    Field(
        "max_lot",
        _LOT_SIZE,
        _QUANTITY,
        Text(
            "Un pedido mayor se parte en lotes. En blanco, tres días de una línea media.",
            "A larger order is cut into lots. If blank, three days of an average line.",
        ),
        _LOT_SIZE_SYNONYMS,
    ),
    Field(
        "tpm",
        Text("tpm", "tpm"),
        _MINUTES,
        Text(
            "Cuánto puede adelantarse o retrasarse una parada.",
            "How far a stop may move either way.",
        ),
        Text("Tolerancia de mantenimiento", "Maintenance tolerance"),
        default=0.0,
    ),
    Field(
        "tm",
        Text("tm", "tm"),
        _MINUTES,
        Text("Retraso permitido a un pedido.", "How late an order may end."),
        Text("Tardanza máxima, Retraso máximo", "Max lateness, Max tardiness"),
        default=0.0,
    ),
    Field(
        "w",
        Text("w", "w"),
        Number(),
        Text(
            "Peso de un minuto de cambio. En blanco, líneas × cantidad total / tasa media.",
            "The weight of a changeover minute. If blank, lines × total quantity / mean rate.",
        ),
        Text("Peso de los cambios", "Changeover weight"),
    ),
    Field(
        "crews",
        Text("Cambios simultáneos", "Simultaneous changeovers"),
        _COUNT,
        Text(
            "Equipos de cambio en toda la planta. En blanco, sin límite.",
            "Changeover crews in the whole plant. If blank, there is no limit.",
        ),
        Text("Equipos de cambio", "Changeover crews"),
    ),
    Field(
        "lcm",
        Text("lcm", "lcm"),
        _COUNT,
        Text(
            "Líneas que pueden hacer un mismo color. Solo para el método two-phase.",
            "Lines that may make one colour. Only for the two-phase method.",
        ),
        Text("Líneas por color", "Lines per colour"),
        default=2,
    ),
)

SCHEMA = Schema((TONES, COLOURS, PRODUCTS, LINES, ORDERS, RUNNING, STOPS, SPECIAL), SETTINGS)
