import ExactLP.Combination
/-!
The rules of integer proofs: combine, round and split.

Fix a point `x`, and let `assumed n` say that the assumption in line `n` holds there. A line is
*valid* if it holds whenever its assumptions do. Each rule takes valid lines to a valid line.
-/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K] {x : Nat → K} {assumed : Nat → Prop}

def Line.Valid (l : Line) (x : Nat → K) (assumed : Nat → Prop) : Prop :=
  (∀ n ∈ l.assumptions, assumed n) → l.Holds x

theorem Line.Valid.bound {l b : Line} {j : Nat} (h : l.Valid x assumed)
    (bound : l.bound = some (j, b)) : b.Valid x assumed := fun all =>
  have ⟨_, same, holds⟩ := Line.bound_sound bound
  holds x (h (same ▸ all))

/-- The union of two decreasing lists. -/
def union : (fuel : Nat) → List Nat → List Nat → List Nat
  | 0, s, t => s ++ t
  | _ + 1, [], t => t
  | _ + 1, s, [] => s
  | fuel + 1, s@(i :: s'), t@(j :: t') =>
    bif i.beq j then i :: union fuel s' t'
    else bif j.ble i then i :: union fuel s' t
    else j :: union fuel s t'

@[simp] theorem mem_union {fuel n : Nat} {s t : List Nat} : n ∈ union fuel s t ↔ n ∈ s ∨ n ∈ t := by
  fun_induction union fuel s t <;> simp_all <;> grind

def Parts.assumptions : Parts → List Nat
  | [] => []
  | (_, l) :: rest => union 1000000000 l.assumptions (assumptions rest)

theorem Parts.hold {parts : Parts} (valid : ∀ part ∈ parts, part.2.Valid x assumed)
    (all : ∀ n ∈ parts.assumptions, assumed n) : parts.Hold x := by
  fun_induction Parts.assumptions parts <;> grind [Hold, Line.Valid, mem_union]

namespace Constraint
variable {c goal : Constraint}

/-- Whether it has no variables and is false, as `0 ≥ 1` is. -/
def absurd (c : Constraint) : Bool := c.sum.terms.isEmpty && !c.sense.holds 0 c.side

theorem absurd_sound (h : c.absurd) : ¬ c.Holds x := fun holds => by
  simp only [absurd, Bool.and_eq_true, List.isEmpty_iff] at h
  rw [Holds, Linear.value_of_nil x h.1, ← ofRat_zero, ← Sense.holds_iff] at holds
  simp [holds] at h

def implies (c goal : Constraint) : Bool :=
  c.absurd || (c.sense = goal.sense && c.sense.holds c.side goal.side && c.sum = goal.sum)

theorem implies_sound (h : c.implies goal) (holds : c.Holds x) : goal.Holds x := by
  simp only [implies, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq] at h
  obtain absurd | ⟨⟨sense, side⟩, sum⟩ := h
  · exact (absurd_sound absurd holds).elim
  · rw [Holds, ← sense, ← sum]; exact holds.trans (Sense.holds_iff.1 side)

end Constraint

/-- Whether a sum has whole coefficients, on integer variables only. -/
def Linear.isWhole (s : Linear) (integers : Table Unit) : Bool :=
  s.den.beq 1 && s.terms.all fun (j, _) => (integers.get j).isSome

variable {integers : Table Unit}

theorem Linear.isWhole_sound {s : Linear} (whole : ∀ j, (integers.get j).isSome → IsInteger (x j))
    (h : s.isWhole integers) : IsInteger (s.value x) := by
  obtain ⟨terms, den⟩ := s
  simp only [isWhole, Bool.and_eq_true, Nat.beq_eq, List.all_eq_true] at h
  obtain ⟨rfl, all⟩ := h
  simp only [value, Semiring.natCast_one, div_one]
  induction terms with
  | nil => exact ⟨0, by simp⟩
  | cons term rest ih =>
    obtain ⟨n, others⟩ := ih fun _ mem => all _ (.tail _ mem)
    obtain ⟨k, first⟩ := whole term.1 (all _ (.head _))
    exact ⟨term.2 * k + n, by simp [first, others, Ring.intCast_add, Ring.intCast_mul]⟩

/-- Chvátal–Gomory rounding of a side: up for `≥`, and down for `≤`. -/
def Sense.round : Sense → Rat → Int
  | .atLeast, side => side.ceil
  | .atMost, side => side.floor

theorem Sense.Holds.round {s : Sense} {a : K} {side : Rat} (whole : IsInteger a)
    (h : s.Holds a (ofRat side)) : s.Holds a (ofRat (s.round side)) := by
  obtain ⟨n, rfl⟩ := whole
  rw [← ofRat_int, ← holds_iff] at *
  cases s <;>
    simpa [holds, Sense.round, Rat.intCast_le_intCast, Rat.ceil_le_iff, Rat.le_floor_iff] using h

/-- The rules `combine` and `round`. If `goal` follows, this gives its assumptions. -/
def combineRule (integers : Table Unit) (bounds : Bounds) (goal : Constraint) (parts : Parts)
    (den : Nat) (rounded : Bool) : Option (List Nat) :=
  let sum := parts.sum
  if sum.terms.isEmpty ∧ sum.den ≠ 0 ∧
      [Sense.atLeast, .atMost].any fun s => parts.fit s && !s.holds 0 parts.side then
    some parts.assumptions
  else
    (follows bounds goal.sense parts sum den goal.sum).bind fun (side, used) =>
      if (!rounded || goal.sum.isWhole integers)
          && goal.sense.holds (bif rounded then goal.sense.round side else side) goal.side then
        some (Parts.assumptions (parts ++ used))
      else none

theorem combineRule_sound {bounds : Bounds} {goal : Constraint} {parts : Parts} {den : Nat}
    {rounded : Bool} {assumptions : List Nat}
    (whole : ∀ j, (integers.get j).isSome → IsInteger (x j))
    (sound : bounds.Sound (·.Valid x assumed)) (valid : ∀ part ∈ parts, part.2.Valid x assumed)
    (h : combineRule integers bounds goal parts den rounded = some assumptions) :
    Line.Valid ⟨goal, assumptions⟩ x assumed := fun all => by
  simp only [combineRule] at h
  split at h
  next absurd =>
    cases h
    simp only [List.any_eq_true, Bool.and_eq_true, List.isEmpty_iff] at absurd
    obtain ⟨empty, nonzero, s, _, fit, false⟩ := absurd
    have := (Parts.add_up fit (Parts.hold valid all)).1
    rw [← Parts.value_sum x nonzero, Linear.value_of_nil x empty, ← ofRat_zero,
      ← Sense.holds_iff] at this
    simp [this] at false
  next =>
    obtain ⟨⟨side, used⟩, follows, h⟩ := Option.bind_eq_some_iff.1 h
    obtain ⟨checks, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
    obtain ⟨isWhole, enough⟩ := Bool.and_eq_true_iff.1 checks
    obtain ⟨valid', sound⟩ := follows_sound (K := K) sound follows
    have hold := List.forall_mem_append.1
      (Parts.hold (List.forall_mem_append.2 ⟨valid, valid'⟩) all)
    have holds := (sound x hold.1 hold.2).1
    refine .trans ?_ (Sense.holds_iff.1 enough)
    cases rounded
    · exact holds
    · exact holds.round (Linear.isWhole_sound whole isWhole)

/-- Whether these are `d·x ≤ β` and `d·x ≥ β + 1`, where `β` and `d·x` are whole. -/
def isDisjunction (integers : Table Unit) (below above : Constraint) : Bool :=
  below.sense = .atMost && above.sense = .atLeast && below.sum = above.sum
    && below.sum.isWhole integers && below.side = below.side.num && above.side = below.side + 1

theorem isDisjunction_sound {below above : Constraint}
    (whole : ∀ j, (integers.get j).isSome → IsInteger (x j))
    (h : isDisjunction integers below above) : below.Holds x ∨ above.Holds x := by
  simp only [isDisjunction, Bool.and_eq_true, decide_eq_true_eq] at h
  obtain ⟨⟨⟨⟨⟨atMost, atLeast⟩, sum⟩, isWhole⟩, side⟩, next⟩ := h
  obtain ⟨n, value⟩ := Linear.isWhole_sound whole isWhole
  generalize below.side.num = k at side
  simp only [Constraint.Holds, atMost, atLeast, ← sum, value, next, side, Sense.Holds, ofRat_add,
    ofRat_int, ofRat_one]
  rw [← Ring.intCast_one, ← Ring.intCast_add, intCast_le, intCast_le]
  omega

end ExactLP
