/-! What a problem is, and what is claimed of one. A reader must trust these definitions alone. -/
namespace ExactLP
open Lean.Grind Std
attribute [scoped instance] Semiring.natCast Ring.intCast

class abbrev OrderedField (K : Type) :=
  Field K, LE K, LT K, IsLinearOrder K, LawfulOrderLT K, OrderedRing K

/-- The sum of `a * x j` over the terms `(j, a)`, divided by `den`. -/
structure Linear where (terms : List (Nat × Int)) (den : Nat)
/-- `lower ≤ sum ≤ upper`, where `none` is no limit. -/
structure Row where (lower : Option Rat) (sum : Linear) (upper : Option Rat)
structure Problem where
  (maximize : Bool) (cost : Linear) (constant : Rat) (rows bounds : List Row) (integers : List Nat)

variable {K : Type} [OrderedField K]
def ofRat (q : Rat) : K := (q.num : K) / (q.den : K)
def IsInteger (a : K) : Prop := ∃ n : Int, a = n
def Linear.value (s : Linear) (x : Nat → K) : K :=
  (s.terms.map fun (j, a) => (a : K) * x j).sum / (s.den : K)
def Row.Holds (r : Row) (x : Nat → K) : Prop :=
  (∀ b ∈ r.lower, ofRat b ≤ r.sum.value x) ∧ (∀ b ∈ r.upper, r.sum.value x ≤ ofRat b)

namespace Problem
variable (p : Problem)
def Feasible (x : Nat → K) : Prop :=
  (∀ r ∈ p.rows ++ p.bounds, r.Holds x) ∧ ∀ j ∈ p.integers, IsInteger (x j)
def objective (x : Nat → K) : K := p.cost.value x + ofRat p.constant
def NoBetter (a b : K) : Prop := if p.maximize then a ≤ b else a ≥ b

variable (K)
def Infeasible : Prop := ∀ x : Nat → K, ¬ p.Feasible x
def Unbounded : Prop := ∀ n : Int, ∃ x : Nat → K, p.Feasible x ∧ ¬ p.NoBetter (p.objective x) n
def Bound (v : Rat) : Prop := ∀ x : Nat → K, p.Feasible x → p.NoBetter (p.objective x) (ofRat v)
def Attains (v : Rat) : Prop := ∃ x : Nat → K, p.Feasible x ∧ p.objective x = ofRat v
def Optimal (v : Rat) : Prop := p.Bound K v ∧ p.Attains K v
/-- Some optimal point `x` is on no side that another optimal point `y` can leave. -/
def StrictlyOptimal (v : Rat) : Prop :=
  p.Bound K v ∧ ∃ x : Nat → K, p.Feasible x ∧ p.objective x = ofRat v ∧
    ∀ y : Nat → K, p.Feasible y → p.objective y = ofRat v →
      ∀ r ∈ p.rows ++ p.bounds, ∀ b ∈ r.lower.toList ++ r.upper.toList,
        r.sum.value x = ofRat b → r.sum.value y = ofRat b
end ExactLP.Problem
