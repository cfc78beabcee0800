"""The sieves' rows: their masses checked and balanced, and their percentages with the working."""

from dataclasses import dataclass, field

from analysis.rounding import denoise
from analysis.sieving import SieveFraction, is_impossible_gain, mass_loss_pct, riffling_factor, sieve_analysis
from labtests.declaration import ByStandard, Notes, ReadingError
from labtests.declaration.notes import sentence_list
from labtests.methods.grading.readings import GradingReadings, Sieve
from labtests.methods.grading.results import GradingResults
from labtests.methods.grading.specimen import dry_mass

MASS_BALANCE_PCT = ByStandard(astm=0.5, bs=1.0, is_=1.0)


@dataclass(frozen=True)
class _Weighing:
    index: int
    size_mm: float
    mass_g: float


@dataclass
class _Portion:
    """Soil that went through a run of sieves together: the whole specimen, or a part riffled from what had passed."""

    mass_g: float
    weighings: list[_Weighing] = field(default_factory=list)
    # None unless this is the portion that was washed, and it was weighed afterwards.
    washed_g: float | None = None

    @property
    def sieved_g(self) -> float:
        return self.mass_g if self.washed_g is None else self.washed_g


def _is_unfinished(sieve: Sieve) -> bool:
    is_riffled = (sieve.before_riffling_g, sieve.after_riffling_g) != (None, None)
    return (sieve.size_mm is None and not sieve.is_blank) or (is_riffled and sieve.retained_g is None)


class Sieving:
    """Fills in the sieves' rows. `is_finished` says whether results may rest on them."""

    def __init__(self, readings: GradingReadings, results: GradingResults, notes: Notes) -> None:
        self.readings, self.results, self.notes = readings, results, notes
        self.is_finished = True
        self._losses_pct: list[float] = []
        # The mass on each sieve alone, and the masses before and after each riffling, by place in `_weighings`.
        self._retained_g: list[float] = []
        self._riffled_g: dict[int, tuple[float, float]] = {}
        self._weighings = self._read_rows()
        self._blank_mm = self._doubtful_blanks()
        self._reduce_weighed()
        self._use_typed_percentages()

    def _warn_incomplete(self, path: str, message: str) -> None:
        self.is_finished = False
        self.notes.warn("incomplete", path, message)

    def _size(self, size_mm: float) -> str:
        return self.notes.show(size_mm, "sieves.size_mm")

    def _mass(self, mass_g: float) -> str:
        return self.notes.show(round(mass_g, 2), "g")

    def _read_rows(self) -> list[_Weighing]:
        """The weighed sieves, coarsest first."""
        found: dict[float, _Weighing] = {}
        for index, sieve in enumerate(self.readings.sieves):
            if _is_unfinished(sieve):
                self.notes.missing(sieve, f"sieves.{index}", "size_mm" if sieve.size_mm is None else "retained_g")
                self.is_finished = False
            elif sieve.size_mm is not None and sieve.retained_g is not None:
                if sieve.size_mm in found:
                    message = f"The {self._size(sieve.size_mm)} sieve is listed twice."
                    raise ReadingError(f"sieves.{index}.size_mm", message)
                found[sieve.size_mm] = _Weighing(index, sieve.size_mm, sieve.retained_g)
        return [found[size] for size in sorted(found, reverse=True)]

    def _doubtful_blanks(self) -> list[float]:
        """Listed sieves with no mass, whose soil would be missing from the sums if they were only waiting their turn."""
        if self.readings.cumulative or not self._weighings:
            return []
        top = self._weighings[0]
        blank = {sieve.size_mm for sieve in self.readings.sieves if sieve.is_blank and sieve.size_mm is not None}
        return sorted((size for size in blank if size < top.size_mm or top.mass_g > 0), reverse=True)

    def _name_blanks(self) -> str:
        names = [self._size(size) for size in self._blank_mm]
        return sentence_list(names if len(names) <= 5 else [*names[:3], f"{len(names) - 3} more sieves"])

    def _known_down_to_mm(self) -> float:
        """The size below which a mass may be missing from the sums."""
        unknown = [
            sieve.size_mm or float("inf")
            for index, sieve in enumerate(self.readings.sieves)
            if self.notes.is_refused(f"sieves.{index}") or _is_unfinished(sieve)
        ]
        if self._blank_mm and self.readings.pan_g is None:
            self._warn_incomplete(
                "pan_g",
                f"There is no mass yet for {self._name_blanks()}. "
                "Once every sieve that was used is weighed, enter the pan, even if it is 0.",
            )
            unknown += [size for size in self._blank_mm if size < self._weighings[0].size_mm]
        return max(unknown, default=0)

    def _reduce_weighed(self) -> None:
        if not self._weighings:
            return
        total = dry_mass(self.readings, "", self.notes, towards="dry_mass_g")
        if total is None:
            self.is_finished = False
            return
        if total != self.readings.dry_mass_g:
            self.results.dry_mass_g = total
        self._read_masses(total)
        self._record(sieve_analysis(total, self._retained_g, self._riffled_g))

    def _read_masses(self, total_g: float) -> None:
        """Check and collect the masses, from the coarsest sieve down to the first that must wait for a reading."""
        known_down_to = self._known_down_to_mm()
        portions = self._portions(total_g)
        for portion in portions:
            retained = 0.0
            for weighing in portion.weighings:
                if weighing.size_mm <= known_down_to:
                    return
                path = f"sieves.{weighing.index}.retained_g"
                mass = self._individual_mass(weighing.mass_g, retained, path)
                retained += mass
                self._refuse_excess(portion, retained, path)
                self._retained_g.append(mass)
            if portion is portions[-1]:
                if self.is_finished:
                    self._weigh_pan(portion, retained)
            elif (riffled := self._riffled_masses(portion, retained, portions)) is None:
                return
            else:
                self._riffled_g[len(self._retained_g) - 1] = riffled
        self._check_mass_balance()

    def _portions(self, total_g: float) -> list[_Portion]:
        portions = [_Portion(total_g)]
        for weighing in self._weighings:
            portions[-1].weighings.append(weighing)
            sieve = self.readings.sieves[weighing.index]
            if sieve.after_riffling_g is not None:
                portions.append(_Portion(sieve.after_riffling_g))
            elif sieve.before_riffling_g is not None:
                self.notes.missing(sieve, f"sieves.{weighing.index}", "after_riffling_g")
                self.is_finished = False
                break
        washed = self.readings.washed_dry_mass_g
        if washed is not None:
            # Riffling after washing leaves less than the washed mass, so the last portion that is heavy enough is the one.
            heavy_enough = [portion for portion in portions if portion.mass_g >= washed]
            if not heavy_enough:
                message = (
                    f"The soil weighs more after washing ({self._mass(washed)}) than before ({self._mass(total_g)})."
                )
                raise ReadingError("washed_dry_mass_g", message)
            heavy_enough[-1].washed_g = washed
        return portions

    def _individual_mass(self, mass_g: float, above_g: float, path: str) -> float:
        if not self.readings.cumulative:
            return mass_g
        if mass_g < denoise(above_g):
            raise ReadingError(
                path,
                f"{self.notes.place(path)}: a cumulative mass cannot fall from {self._mass(above_g)} "
                f"to {self._mass(mass_g)}. Are the masses those on each sieve alone?",
            )
        return max(mass_g - above_g, 0)

    def _refuse_excess(self, portion: _Portion, found_g: float, path: str) -> None:
        if is_impossible_gain(portion.sieved_g, found_g):
            hint = "" if self.readings.cumulative else " Are they cumulative, or was the soil riffled?"
            raise ReadingError(
                path,
                f"{self.notes.place(path)}: the masses down to here come to {self._mass(found_g)}, "
                f"but only {self._mass(portion.sieved_g)} was sieved.{hint}",
            )

    def _record(self, fractions: list[SieveFraction]) -> None:
        for count, (weighing, fraction) in enumerate(zip(self._weighings, fractions, strict=False)):
            row, result = self.results.sieves[weighing.index], f"sieves.{weighing.index}.passing_pct"
            row.retained_pct, row.passing_pct = fraction.retained_pct, round(fraction.passing_pct, 10)
            mass, above = self._retained_g[count], fractions[count - 1].passing_pct if count else 100
            if row.passing_pct > 0 and mass > 0:
                numbers = {"P~above~": above, "m": mass, "M": fraction.equivalent_mass_g}
                formula, text = "P = {P~above~} − 100 × {m} / {M}", f"Passing {weighing.size_mm:g} mm"
                self.notes.formula(result, formula, numbers, row.passing_pct, text=text)
            if count in self._riffled_g:
                before, after = self._riffled_g[count]
                self.notes.explain(
                    result,
                    f"The {before:.6g} g that passed {weighing.size_mm:g} mm was riffled to {after:.6g} g, "
                    f"so M below is divided by {riffling_factor(before, after):.6g}.",
                )

    def _riffled_masses(
        self, portion: _Portion, retained_g: float, portions: list[_Portion]
    ) -> tuple[float, float] | None:
        """The mass that passed this portion's last sieve, and the mass to which it was riffled."""
        last = portion.weighings[-1]
        sieve, at = self.readings.sieves[last.index], f"sieves.{last.index}"
        before, after = sieve.before_riffling_g, sieve.after_riffling_g or 0
        washing_is_unplaced = self.readings.washed and self.readings.washed_dry_mass_g is None
        if before is not None:
            self._refuse_excess(portion, retained_g + before, f"{at}.before_riffling_g")
            (self._note_gain if washing_is_unplaced else self._note_loss)(portion, retained_g + before)
        elif washing_is_unplaced and portion is not portions[0]:
            self._warn_incomplete(
                f"{at}.before_riffling_g", "Washed soil that is riffled again needs its mass before riffling."
            )
            return None
        else:
            before = portion.sieved_g - retained_g
        if after > denoise(before):
            raise ReadingError(
                f"{at}.after_riffling_g",
                f"Only {self._mass(max(before, 0))} passed {self._size(last.size_mm)}, "
                f"so it cannot be riffled to {self._mass(after)}.",
            )
        return before, after

    def _weigh_pan(self, portion: _Portion, retained_g: float) -> None:
        readings = self.readings
        if readings.pan_g is None:
            self._note_gain(portion, retained_g)
            if not readings.washed and not self._blank_mm:
                self.notes.warn("incomplete", "pan_g", "The mass balance still needs the mass in the pan.")
            return
        # A pan of 0 under cumulative masses can only mean an empty one.
        found = retained_g + (readings.pan_g and self._individual_mass(readings.pan_g, retained_g, "pan_g"))
        self._refuse_excess(portion, found, "pan_g")
        if not readings.washed or readings.washed_dry_mass_g is not None:
            self._note_loss(portion, found)
        else:
            self._note_gain(portion, found)

    def _note_gain(self, portion: _Portion, found_g: float) -> None:
        """Where some soil is washed away or not yet weighed, only a gain says anything of the balance."""
        if denoise(found_g) > portion.sieved_g:
            self._note_loss(portion, found_g)

    def _note_loss(self, portion: _Portion, found_g: float) -> None:
        if portion.sieved_g:
            self._losses_pct.append(mass_loss_pct(portion.sieved_g, found_g))

    def _check_mass_balance(self) -> None:
        has_gap = any(size < self._weighings[0].size_mm for size in self._blank_mm)
        if not self._losses_pct:
            if has_gap and self.readings.pan_g is not None:
                self.notes.warn(
                    "assumed",
                    "washed_dry_mass_g",
                    f"Taken as not used: {self._name_blanks()}. The dry mass after washing would confirm it.",
                )
            return
        self.results.mass_loss_pct = max(self._losses_pct, key=abs)
        limit = MASS_BALANCE_PCT[self.notes.standard]
        if (gain := -min(self._losses_pct)) > limit:
            message = f"The masses come to {gain:.2f} % more than the soil sieved, and the limit is {limit:g} %."
            self.notes.warn("mass-loss", "pan_g", message)
        if (loss := max(self._losses_pct)) > limit:
            hint = "" if self.readings.washed else " If the soil was washed, tick Washed."
            message = f"{loss:.2f} % of the soil sieved is not accounted for, and the limit is {limit:g} %.{hint}"
            self.notes.warn("mass-loss", "pan_g", message)
            if has_gap:
                self._warn_incomplete(
                    "sieves",
                    f"Soil is missing and there is no mass for {self._name_blanks()}. "
                    "Weigh those that were used, and clear the sizes of the others.",
                )

    def _use_typed_percentages(self) -> None:
        for index, (sieve, row) in enumerate(zip(self.readings.sieves, self.results.sieves, strict=True)):
            if sieve.passing_pct is None or sieve.size_mm is None:
                continue
            if sieve.retained_g is None:
                row.passing_pct = sieve.passing_pct
            # A typed value may have been rounded to a whole number, but not by more.
            elif row.passing_pct is not None and abs(row.passing_pct - sieve.passing_pct) > 0.5:
                raise ReadingError(
                    f"sieves.{index}.passing_pct",
                    f"{sieve.passing_pct:g} % is typed as passing {self._size(sieve.size_mm)}, "
                    f"but the masses give {row.passing_pct:.1f} %. Clear one or the other.",
                )
