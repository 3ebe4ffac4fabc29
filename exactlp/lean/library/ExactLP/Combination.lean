import ExactLP.Linear
import ExactLP.Table
/-!
Weak duality, which every claim of a bound or of infeasibility rests on.

Multiples of inequalities are added up. What their sum lacks of the goal are the reduced costs, and
the bounds of the variables make those up.
-/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K]

/-- `sum ≥ side` or `sum ≤ side`. -/
structure Constraint where (sum : Linear) (sense : Sense) (side : Rat)

def Constraint.Holds (c : Constraint) (x : Nat → K) : Prop :=
  c.sense.Holds (c.sum.value x) (ofRat c.side)

/-- A constraint, with the numbers of the assumptions that it depends on. -/
structure Line extends Constraint where assumptions : List Nat

def Row.line (r : Row) : Sense → Option Line
  | .atLeast => r.lower.map fun b => ⟨⟨r.sum, .atLeast, b⟩, []⟩
  | .atMost => r.upper.map fun b => ⟨⟨r.sum, .atMost, b⟩, []⟩

theorem Row.line_sound {r : Row} {s : Sense} {l : Line} (h : r.line s = some l) :
    l.sum = r.sum ∧ ∀ x : Nat → K, r.Holds x → l.Holds x := by
  cases s <;> obtain ⟨b, side, rfl⟩ := Option.map_eq_some_iff.1 h
  · exact ⟨rfl, fun _ holds => holds.1 b side⟩
  · exact ⟨rfl, fun _ holds => holds.2 b side⟩

/-- A line with one variable, as a bound on that variable. -/
def Line.bound (l : Line) : Option (Nat × Line) :=
  match l.sum.terms with
  | [(j, a)] =>
    if l.sum = .var j then some (j, l)
    else if a = 0 ∨ l.sum.den = 0 then none
    else some (j, ⟨⟨.var j, l.sense.times a, l.side * l.sum.den / a⟩, l.assumptions⟩)
  | _ => none

theorem Line.bound_sound {l b : Line} {j : Nat} (h : l.bound = some (j, b)) :
    b.sum = .var j ∧ b.assumptions = l.assumptions ∧ ∀ x : Nat → K, l.Holds x → b.Holds x := by
  revert h
  fun_cases Line.bound l <;> rintro ⟨⟩
  · exact ⟨‹_›, rfl, fun _ => id⟩
  next a nonzero terms _ =>
    refine ⟨rfl, rfl, fun x holds => ?_⟩
    have den : l.sum.den ≠ 0 := by omega
    have scaled := (Sense.mul_iff den).2 holds
    rw [Linear.value_mul x den, terms] at scaled
    rw [Terms.value_cons, Terms.value_nil, Semiring.add_zero] at scaled
    simpa [Constraint.Holds] using scaled.div (by omega)

/-- For each variable, a lower and an upper bound. -/
abbrev Bounds := Table Line

namespace Bounds

def key (j : Nat) : Sense → Nat
  | .atLeast => j.mul 2
  | .atMost => (j.mul 2).succ

/-- Each bound is filed in its right place, and has the property `P`. -/
def Sound (bounds : Bounds) (P : Line → Prop) : Prop :=
  bounds.All fun k l => P l ∧ ∃ j, k = key j l.sense ∧ l.sum = .var j

/-- Enter a line if it is a bound. -/
def enter (bounds : Bounds) (l : Line) : Bounds :=
  match l.bound with
  | none => bounds
  | some (j, b) => bounds.set (key j b.sense) b

/-- Enter a line if it is a bound, and tighter than the one that is known. -/
def tighten (bounds : Bounds) (l : Line) : Bounds :=
  bif l.bound.any fun (j, b) => (bounds.get (key j b.sense)).any (b.sense.holds ·.side b.side)
  then bounds else bounds.enter l

theorem Sound.enter {bounds : Bounds} {P : Line → Prop} {l : Line} (h : bounds.Sound P)
    (new : ∀ j b, l.bound = some (j, b) → P b) : (bounds.enter l).Sound P := by
  fun_cases Bounds.enter bounds l
  · exact h
  next j b bound => exact h.set ⟨new j b bound, j, rfl, (Line.bound_sound (K := Rat) bound).1⟩

theorem Sound.tighten {bounds : Bounds} {P : Line → Prop} {l : Line} (h : bounds.Sound P)
    (new : ∀ j b, l.bound = some (j, b) → P b) : (bounds.tighten l).Sound P := by
  fun_cases Bounds.tighten bounds l
  · exact h
  · exact h.enter new

def of (p : Problem) : Bounds :=
  (p.bounds.flatMap fun r => [.atLeast, .atMost].filterMap r.line).foldl enter .empty

theorem of_sound (p : Problem) : (of p).Sound fun l => ∀ x : Nat → K, p.Feasible x → l.Holds x := by
  refine List.foldlRecOn (motive := (Sound · _)) _ _ trivial fun _ h l mem => h.enter ?_
  obtain ⟨r, row, mem⟩ := List.mem_flatMap.1 mem
  obtain ⟨s, _, line⟩ := List.mem_filterMap.1 mem
  exact fun j b bound x feasible => (Line.bound_sound bound).2.2 x <|
    (Row.line_sound line).2 x (feasible.1 r (by simp [row]))

end Bounds

/-- Lines, each with its multiplier. -/
abbrev Parts := List (Int × Line)

namespace Parts

/-- Whether every multiple has the sense `s`. -/
def fit (parts : Parts) (s : Sense) : Bool :=
  parts.all fun (m, l) => isZero m || l.sense = s.times m

def sum (parts : Parts) : Linear := .combine (parts.map fun (m, l) => (m, l.sum))

def side : Parts → Rat
  | [] => 0
  | (m, l) :: rest => bif isZero l.side.num then side rest else m * l.side + side rest

def value (parts : Parts) (x : Nat → K) : K := (parts.map fun (m, l) => (m : K) * l.sum.value x).sum

def Hold (parts : Parts) (x : Nat → K) : Prop := ∀ part ∈ parts, part.2.Holds x

/-- Complementary slackness: every line that has a multiplier holds with equality. -/
def Tight (parts : Parts) (x : Nat → K) : Prop :=
  ∀ part ∈ parts, part.1 ≠ 0 → part.2.sum.value x = ofRat part.2.side

theorem value_sum {parts : Parts} (x : Nat → K) (h : parts.sum.den ≠ 0) :
    parts.sum.value x = parts.value x := by
  rw [sum, Linear.value_combine x h, List.map_map]; rfl

theorem add_up {parts : Parts} {s : Sense} {x : Nat → K} (fit : parts.fit s) (hold : parts.Hold x) :
    s.Holds (parts.value x) (ofRat parts.side) ∧
      (parts.value x = ofRat parts.side → parts.Tight x) := by
  induction parts with
  | nil => cases s <;> simp [value, side, Tight, Sense.Holds, Std.le_refl]
  | cons part rest ih =>
    obtain ⟨m, l⟩ := part
    simp only [Parts.fit, List.all_cons, Bool.and_eq_true] at fit
    obtain ⟨others, tight⟩ := ih fit.2 fun _ h => hold _ (.tail _ h)
    have first : s.Holds (m * l.sum.value x) (m * ofRat l.side) := by
      rcases (by simpa using fit.1 : m = 0 ∨ l.sense = s.times m) with rfl | sense
      · cases s <;> simp [Sense.Holds, Semiring.zero_mul, Std.le_refl]
      · exact .mul (sense ▸ hold _ (.head _))
    have : (ofRat (side ((m, l) :: rest)) : K) = m * ofRat l.side + ofRat (side rest) := by
      by_cases zero : l.side = 0 <;> simp [side, Bool.cond_eq_ite, zero]; grind
    rw [this]
    refine ⟨(first.add others).1, fun equal => ?_⟩
    obtain ⟨head, tail⟩ := (first.add others).2 equal
    refine List.forall_mem_cons.2 ⟨fun nonzero => ?_, tight tail⟩
    have := intCast_ne_zero (K := K) nonzero
    grind

end Parts

/-- For each term, the bound that limits it in the sense `s`. -/
def Bounds.limit (bounds : Bounds) (s : Sense) : Terms → Option Parts
  | [] => some []
  | (j, a) :: rest =>
    match bounds.get (key j (s.times a)), limit bounds s rest with
    | some l, some others => some ((a, l) :: others)
    | _, _ => none

theorem Bounds.limit_sound {bounds : Bounds} {P : Line → Prop} {s : Sense} {terms : Terms}
    {used : Parts} (sound : bounds.Sound P) (h : bounds.limit s terms = some used) :
    used.fit s ∧ (∀ part ∈ used, P part.2) ∧ ∀ x : Nat → K, used.value x = terms.value x := by
  fun_induction Bounds.limit bounds s terms generalizing used <;> cases h
  · simp [Parts.fit, Parts.value]
  next j a _ l others rest found ih =>
    obtain ⟨property, i, place, sum⟩ := sound.get found
    obtain ⟨rfl, sense⟩ : i = j ∧ l.sense = s.times a := by
      revert place; cases l.sense <;> cases s.times a <;> simp [key] <;> omega
    obtain ⟨fit, all, value⟩ := ih rest
    simp_all [Parts.fit, Parts.value]
    exact all

/--
The side that follows for `goal` from the sum of the `parts` over `den`, with the bounds that it
takes. `sum` must be `parts.sum`.
-/
def follows (bounds : Bounds) (s : Sense) (parts : Parts) (sum : Linear) (den : Nat)
    (goal : Linear) : Option (Rat × Parts) :=
  let reduced := Linear.combine [(den, goal), (-1, sum)]
  if parts.fit s ∧ den ≠ 0 ∧ sum.den ≠ 0 ∧ reduced.den ≠ 0 then
    (bounds.limit s reduced.terms).map fun used =>
      ((parts.side + used.side / reduced.den) / den, used)
  else none

theorem follows_sound {bounds : Bounds} {P : Line → Prop} {s : Sense} {parts used : Parts}
    {den : Nat} {goal : Linear} {side : Rat} (sound : bounds.Sound P)
    (h : follows bounds s parts parts.sum den goal = some (side, used)) :
    (∀ part ∈ used, P part.2) ∧ ∀ x : Nat → K, parts.Hold x → used.Hold x →
      s.Holds (goal.value x) (ofRat side) ∧
        (goal.value x = ofRat side → parts.Tight x ∧ used.Tight x) := by
  simp only [follows, Option.ite_none_right_eq_some, Option.map_eq_some_iff, Prod.mk.injEq] at h
  obtain ⟨⟨fit, hd, hs, hr⟩, _, limit, rfl, rfl⟩ := h
  obtain ⟨fit', all, value⟩ := Bounds.limit_sound (K := K) sound limit
  refine ⟨all, fun x hold hold' => ?_⟩
  have identity := Linear.value_combine x hr
  generalize Linear.combine _ = reduced at *
  have ⟨rows, tight⟩ := Parts.add_up fit hold
  have ⟨columns, tight'⟩ := Parts.add_up fit' hold'
  rw [value, ← Linear.value_mul x hr] at columns tight'
  rw [← div_mul_cancel (ofRat (Parts.side _)) hr] at columns tight'
  have both := rows.add ((Sense.mul_iff hr).1 columns)
  have : goal.value x * den = parts.value x + reduced.value x := by
    simp [identity, Parts.value_sum x hs, Ring.intCast_natCast, Ring.intCast_neg]; grind
  rw [← Sense.mul_iff hd, ← mul_eq_iff hd, this]
  simp only [ofRat_div, ofRat_add, ofRat_nat, div_mul_cancel _ hd]
  exact ⟨both.1, fun equal => ⟨tight (both.2 equal).1, tight' (by rw [(both.2 equal).2])⟩⟩

end ExactLP
