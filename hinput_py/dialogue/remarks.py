"""The sentences about a source's model, and about what was derived for it."""

from collections.abc import Generator

from hicnom_py.equipment.figures import delta_from_usage
from hicnom_py.equipment.models import Machine, Model, caution
from hicnom_py.task.model import IMPLAUSIBLE
from hinput_py.dialogue.prompts import Remark
from hinput_py.job.build import Derived
from hinput_py.job.model import Activity
from hinput_py.job.options import Options
from hinput_py.job.production import Work


def model_remarks(name: str, number: int, model: Model) -> Generator[Remark, object, None]:
    if warning := caution(number, model):
        yield Remark(f"{name}: {warning}{f' ({model.remark})' if model.remark else ''}")
    elif model.remark:
        yield Remark(f"{name}: {model.remark}", warning=False)
    if model.implausible:
        yield Remark(f"{name}: {IMPLAUSIBLE} {model.implausible}")


def vibration_notes(ppv: float | None, vdb: float | None) -> list[str]:
    return [f"{key}={value:g}" for key, value in (("PPV", ppv), ("VDB", vdb)) if value is not None]


def inherited_vibration_remark(name: str, model: Model) -> Remark:
    figures = " ".join(vibration_notes(model.ppv_in_s, model.lv_vdb))
    text = f"{name} keeps this machine's vibration, {figures}; CHANGE {name} PPV=x gives it another"
    return Remark(text, warning=False, news=True)


def usage_remarks(name: str, model: Model, percent: float) -> Generator[Remark, object, None]:
    """Warn if the share of the day that was typed is the usage that the model already has."""
    delta_db = model.delta_db if isinstance(model, Machine) else 0.0
    if delta_db and abs(delta_db - delta_from_usage(percent)) < 1e-9:
        yield Remark(
            f"{name}: its model already has a usage of {percent:g} %, so this takes another "
            f"{delta_db:.1f} dB off; if it is on the job all day, type 100%"
        )


def work_remarks(
    activity: Activity, derived: Derived, options: Options, day: bool = True
) -> Generator[Remark, object, None]:
    """Yield a warning if the hours may not mean what the user thinks, then the source's day in one line."""
    work = derived.work
    if work.is_idle(activity.model):
        cause = "has no vehicles" if work.hours else "works 0 hours"
        if derived.balanced_to:
            cause = f"balances to {derived.balanced_to.name}, which is idle"
        yield Remark(f"{activity.name} {cause}, so it is silent")
    elif warning := _hours_warning(activity, work, options):
        yield Remark(f"{activity.name}: {warning}")
    # Over an area this is the rule of 1981, which needs no remark. Elsewhere COUNT is our own word.
    if activity.count > 1 and activity.geometry != "area" and work.production_yd3 and not options.corrected:
        yield Remark(
            f"{activity.name}: by the 1981 method {activity.count} machines produce as one; "
            "--method corrected counts the production of each"
        )
    if day:
        yield Remark(f"{activity.name}: {day_in_words(activity, work, options)}", warning=False)


def day_in_words(activity: Activity, work: Work, options: Options) -> str:
    units = options.scale
    parts = [f"{work.hours:.4g} hours"]
    if activity.percent and activity.geometry != "hauling":
        parts[0] += f" ({activity.percent:g}% of the day)"
    if activity.count > 1 and activity.geometry != "area":
        parts.insert(0, f"{activity.count:,} machines")
    if work.vehicles_per_hour:
        parts.append(f"{work.vehicles_per_hour:,.1f} vehicles an hour")
    amount = f"production {work.production_yd3 / units.cubic_yards:,.0f} {units.volume} a day"
    parts.append(amount if work.production_yd3 else "no production")
    return ", ".join(parts) + (" (balanced)" if activity.balanced else "")


def _hours_warning(activity: Activity, work: Work, options: Options) -> str:
    day = options.workday
    if activity.geometry != "hauling":
        if work.hours > day * (1 + 1e-9):
            hours = "balanced hours" if activity.balanced else "hours"
            return (
                f"{work.hours:.4g} {hours} in a day of {day:g} mean more than "
                f"one machine; the level is that of {activity.count * work.hours / day:.3g} machines"
            )
    elif work.hours != day and not options.corrected:
        return (
            f"the 1981 method runs this traffic for all {day:g} hours, and uses the "
            f"{work.hours:g} only for production; --method corrected scales the traffic too"
        )
    elif work.hours > day:
        return f"{work.hours:g} hours of traffic are counted within a day of {day:g}"
    return ""
