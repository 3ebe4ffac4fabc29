import ExactLP.Linear
import ExactLP.Table
/-! Rational points: whether one is feasible, and what its objective is. -/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K]

/-- `x j` is the entry at `j`, or else zero, over `den`. -/
structure Point where (entries : Table Int) (den : Nat)

namespace Point
variable (x : Point)

def of (entries : Terms) (den : Nat) : Point := ⟨.ofList entries, den⟩

def entry (j : Nat) : Int := (x.entries.get j).getD 0

def cast (K : Type) [OrderedField K] (j : Nat) : K := (x.entry j : K) / (x.den : K)

/-- The value of a sum, times both denominators. -/
def dot : Terms → Int
  | [] => 0
  | (j, a) :: rest =>
    match x.entries.get j with
    | none => dot rest
    | some b => (a.mul b).add (dot rest)

theorem value_eq (s : Linear) :
    s.value (x.cast K) = (x.dot s.terms : K) / ((s.den * x.den : Nat) : K) := by
  have (terms : Terms) : terms.value (x.cast K) = (x.dot terms : K) * (x.den : K)⁻¹ := by
    fun_induction dot x terms <;>
      simp [cast, entry, Field.div_eq_mul_inv, Ring.intCast_add, Ring.intCast_mul, *] <;>
      generalize (x.den : K)⁻¹ = e <;> grind
  show Terms.value s.terms _ / _ = _
  simp only [this, Field.div_eq_mul_inv, Semiring.natCast_mul, Field.inv_mul]
  rw [Semiring.mul_assoc, CommSemiring.mul_comm (x.den : K)⁻¹]

/-- The value of a sum. -/
def value (s : Linear) : Rat := x.dot s.terms / (s.den * x.den : Nat)

@[simp] theorem ofRat_value (s : Linear) : ofRat (x.value s) = s.value (x.cast K) := by
  rw [value_eq, value, ofRat_div, ofRat_int, ofRat_nat]

/-- Whether a row holds. Multiplying across spares the gcd of two long numbers. -/
def satisfies (r : Row) : Bool :=
  let a := x.dot r.sum.terms
  let den := r.sum.den.mul x.den
  !den.beq 0 && r.lower.all (fun b => b.num.mul (.ofNat den) ≤ a.mul (.ofNat b.den))
    && r.upper.all fun b => a.mul (.ofNat b.den) ≤ b.num.mul (.ofNat den)

theorem satisfies_sound {r : Row} (h : x.satisfies r) : r.Holds (x.cast K) := by
  simp only [satisfies, Bool.and_eq_true, Option.all_eq_true, decide_eq_true_eq] at h
  have den : r.sum.den * x.den ≠ 0 := Nat.ne_of_beq_eq_false (by simpa using h.1.1)
  simp only [Row.Holds, value_eq]
  exact ⟨fun b side => (div_le_div b.den_nz den).2 (h.1.2 b side),
    fun b side => (div_le_div den b.den_nz).2 (h.2 b side)⟩

def isFeasible (p : Problem) : Bool :=
  x.den != 0 && (p.rows ++ p.bounds).all x.satisfies
    && p.integers.all fun j => x.entry j % x.den == 0

theorem isFeasible_sound {x : Point} {p : Problem} (h : x.isFeasible p) :
    p.Feasible (x.cast K) := by
  simp only [isFeasible, Bool.and_eq_true, List.all_eq_true, bne_iff_ne, beq_iff_eq] at h
  refine ⟨fun r mem => x.satisfies_sound (h.1.2 r mem), fun j mem => ?_⟩
  obtain ⟨n, whole⟩ := Int.dvd_of_emod_eq_zero (h.2 j mem)
  refine ⟨n, (mul_eq_iff h.1.1).1 ?_⟩
  rw [cast, div_mul_cancel _ h.1.1, whole, Int.mul_comm, Ring.intCast_mul, Ring.intCast_natCast]

end Point

/-- The sense in which the objective is bounded. -/
def Problem.sense (p : Problem) : Sense := bif p.maximize then .atMost else .atLeast

theorem Problem.noBetter_iff (p : Problem) {a b : K} : p.NoBetter a b ↔ p.sense.Holds a b := by
  cases h : p.maximize <;> simp [NoBetter, sense, Sense.Holds, h]

variable {p : Problem} {x : Point} {v : Rat}

theorem Problem.noBetter_of_cost {x : Nat → K}
    (h : p.sense.Holds (p.cost.value x) (ofRat (v - p.constant))) :
    p.NoBetter (p.objective x) (ofRat v) := by
  rw [p.noBetter_iff, Problem.objective]
  revert h; cases p.sense <;> simp only [Sense.Holds, ofRat_sub] <;> grind

/-- The claim `feasible`. -/
def checkFeasible (p : Problem) (x : Point) : Bool := x.isFeasible p

theorem checkFeasible_sound (h : checkFeasible p x) : ∃ x : Nat → K, p.Feasible x :=
  ⟨_, Point.isFeasible_sound h⟩

/-- A feasible point has the objective `v`. -/
def checkAttains (p : Problem) (x : Point) (v : Rat) : Bool :=
  x.isFeasible p && x.value p.cost + p.constant = v

theorem checkAttains_at (h : checkAttains p x v) :
    p.Feasible (x.cast K) ∧ p.objective (x.cast K) = ofRat v := by
  simp only [checkAttains, Bool.and_eq_true, decide_eq_true_eq] at h
  exact ⟨Point.isFeasible_sound h.1, by simp [← h.2, Problem.objective]⟩

theorem checkAttains_sound (h : checkAttains p x v) : p.Attains K v := ⟨_, checkAttains_at h⟩

/-- A feasible point is better than `v`. -/
def checkCounterexample (p : Problem) (x : Point) (v : Rat) : Bool :=
  x.isFeasible p && !p.sense.holds (x.value p.cost + p.constant) v

theorem checkCounterexample_sound (h : checkCounterexample p x v) : ¬ p.Bound K v := fun bound => by
  simp only [checkCounterexample, Bool.and_eq_true, Bool.not_eq_true', ← Bool.not_eq_true] at h
  have := p.noBetter_iff.1 (bound _ (Point.isFeasible_sound h.1))
  exact h.2 ((Sense.holds_iff (K := K)).2 (by simpa [Problem.objective] using this))

end ExactLP
