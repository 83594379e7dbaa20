"""What the summary says of a plan, beside a simple one."""

from collections.abc import Iterator

from xlplanner.catalogue import Text, shared
from xlplanner.planners.moulding.evaluate import Evaluation
from xlplanner.planners.moulding.problem import DAY, Shop
from xlplanner.planners.moulding.words import results as words
from xlplanner.report.model import Figure, Tone
from xlplanner.report.summary import gain_text


def figures(plan: Evaluation, naive: Evaluation) -> list[Figure]:
    problem, late = plan.problem, len(plan.late_orders())

    def beside(label: Text, value: float, naive_value: float) -> Figure:
        return Figure(label, value, words.SIMPLE_PLAN(value=round(naive_value)))

    of_all = words.OUT_OF(count=len(plan.last_lots), value=len(naive.late_orders()))
    in_service = words.IN_SERVICE(count=problem.line_count)
    length = shared.DAYS_FROM_START(days=plan.makespan / DAY)
    if plan.makespan < DAY:
        length = words.HOURS_FROM_START(hours=plan.makespan / 60)
    return [
        Figure(shared.LATE_ORDERS, late, of_all, Tone.BAD if late else Tone.PLAIN),
        beside(shared.CHANGEOVER_TIME, plan.setup_minutes, naive.setup_minutes),
        beside(shared.CHANGEOVERS, plan.changeovers, naive.changeovers),
        Figure(words.LINES_USED, sum(map(plan.lines_used, problem.shops)), in_service),
        Figure(shared.PRODUCTION_ENDS, problem.moment(plan.makespan), length),
        beside(words.OBJECTIVE, plan.objective, naive.objective),
    ]


def comparison(plan: Evaluation, naive: Evaluation) -> Text:
    """The objective means little in a plant, so what it stands for is said too."""
    gain = gain_text(words.BASELINE, naive.objective, plan.objective)
    hours_saved = (naive.setup_minutes - plan.setup_minutes) / 60
    if plan.objective < naive.objective and hours_saved >= 1:
        return words.SAVES_CHANGEOVERS(gain=gain, hours=round(hours_saved, 1))
    if plan.objective >= naive.objective and plan.rank.lateness < naive.rank.lateness:
        return words.BUT_LESS_LATE(gain=gain)
    return gain


def notes(plan: Evaluation) -> Iterator[Text]:
    shops = plan.problem.shops

    def of(shop: Shop, value: Text | float) -> Text | float:
        return words.FOR_PRODUCT(value=value, product=shop.product) if len(shops) > 1 else value

    weights = [of(shop, plan.weight(shop)) for shop in shops]
    yield words.OBJECTIVE_MEANS(completion=plan.completion_sum, weights=weights)
    if cut := [shop for shop in shops if not all(lot.is_whole_order for lot in shop.lots)]:
        sizes = [of(shop, words.PIECES(count=1000 * shop.lot_size)) for shop in cut]
        yield words.CUT_INTO_LOTS(sizes=sizes)
