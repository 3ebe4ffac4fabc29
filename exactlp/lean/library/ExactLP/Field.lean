import ExactLP.Problem
/-! Facts about ordered fields: rationals embed in them, and inequalities can be added up. -/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K] {α : Type}

attribute [local simp] Ring.intCast_natCast Ring.intCast_mul
attribute [scoped simp] Ring.intCast_zero Ring.intCast_one Semiring.natCast_one

theorem natCast_pos {n : Nat} (h : n ≠ 0) : (0 : K) < n :=
  OrderedRing.pos_natCast_of_pos n (by omega)

theorem intCast_le {a b : Int} : (a : K) ≤ b ↔ a ≤ b := by
  refine ⟨OrderedRing.le_of_intCast_le_intCast a b, fun h => ?_⟩
  have := OrderedRing.nonneg_intCast_of_nonneg (R := K) (b - a) (by omega)
  rw [Ring.intCast_sub] at this
  grind

theorem intCast_ne_zero {a : Int} (h : a ≠ 0) : (a : K) ≠ 0 := fun zero => by
  rw [← Ring.intCast_zero] at zero
  have := intCast_le.1 (Std.le_of_eq zero)
  have := intCast_le.1 (Std.le_of_eq zero.symm)
  omega

theorem div_mul_cancel (a : K) {n : Nat} (h : n ≠ 0) : a / n * n = a := by
  have : (n : K) ≠ 0 := by have := natCast_pos (K := K) h; grind
  rw [Field.div_eq_mul_inv, Semiring.mul_assoc, Field.inv_mul_cancel this, Semiring.mul_one]

theorem mul_le_iff {a b : K} {n : Nat} (h : n ≠ 0) : a * n ≤ b * n ↔ a ≤ b :=
  Field.IsOrdered.mul_le_mul_iff_of_pos_right (natCast_pos h)

theorem mul_eq_iff {a b : K} {n : Nat} (h : n ≠ 0) : a * n = b * n ↔ a = b :=
  ⟨fun e => Std.le_antisymm ((mul_le_iff h).1 (Std.le_of_eq e))
    ((mul_le_iff h).1 (Std.le_of_eq e.symm)), fun e => e ▸ rfl⟩

/-- Fractions are compared by multiplying across. -/
theorem div_le_div {a b : Int} {d e : Nat} (hd : d ≠ 0) (he : e ≠ 0) :
    (a : K) / d ≤ (b : K) / e ↔ a * e ≤ b * d := by
  rw [← mul_le_iff hd, div_mul_cancel _ hd, ← mul_le_iff he, Semiring.mul_assoc,
    CommSemiring.mul_comm (d : K), ← Semiring.mul_assoc, div_mul_cancel _ he, ← intCast_le (K := K)]
  simp

theorem ofRat_le {a b : Rat} : (ofRat a : K) ≤ ofRat b ↔ a ≤ b :=
  (div_le_div a.den_nz b.den_nz).trans (Rat.le_iff a b).symm

theorem ofRat_injective {a b : Rat} (h : (ofRat a : K) = ofRat b) : a = b :=
  Rat.le_antisymm (ofRat_le.1 (Std.le_of_eq h)) (ofRat_le.1 (Std.le_of_eq h.symm))

@[scoped simp] theorem div_one (a : K) : a / 1 = a := by grind
@[scoped simp] theorem ofRat_add (a b : Rat) : (ofRat (a + b) : K) = ofRat a + ofRat b :=
  Field.NormNum.ofRat_add a b
@[scoped simp] theorem ofRat_sub (a b : Rat) : (ofRat (a - b) : K) = ofRat a - ofRat b :=
  Field.NormNum.ofRat_sub a b
@[scoped simp] theorem ofRat_mul (a b : Rat) : (ofRat (a * b) : K) = ofRat a * ofRat b :=
  Field.NormNum.ofRat_mul a b
@[scoped simp] theorem ofRat_div (a b : Rat) : (ofRat (a / b) : K) = ofRat a / ofRat b :=
  Field.NormNum.ofRat_div a b
@[scoped simp] theorem ofRat_int (n : Int) : (ofRat n : K) = n := (Field.NormNum.intCast_eq n).symm
@[scoped simp] theorem ofRat_nat (n : Nat) : (ofRat n : K) = n := (Field.NormNum.natCast_eq n).symm
@[scoped simp] theorem ofRat_zero : (ofRat 0 : K) = 0 := (Field.NormNum.ofNat_eq 0).symm
@[scoped simp] theorem ofRat_one : (ofRat 1 : K) = 1 := (Field.NormNum.ofNat_eq 1).symm
@[scoped simp] theorem sum_nil : ([] : List K).sum = 0 := rfl

/-- The direction of an inequality. -/
inductive Sense | atLeast | atMost deriving DecidableEq

namespace Sense

def Holds [LE α] : Sense → α → α → Prop
  | atLeast, a, b => b ≤ a
  | atMost, a, b => a ≤ b

def holds : Sense → Rat → Rat → Bool
  | atLeast, a, b => b ≤ a
  | atMost, a, b => a ≤ b

def flip : Sense → Sense
  | atLeast => atMost
  | atMost => atLeast

/-- The sense of an inequality once it is multiplied by a number that is not zero. -/
def times (s : Sense) : Int → Sense
  | .ofNat _ => s
  | .negSucc _ => s.flip

variable {s : Sense} {a b c d : K}

theorem holds_iff {a b : Rat} : s.holds a b ↔ s.Holds (ofRat a : K) (ofRat b) := by
  cases s <;> simp [holds, Holds, ofRat_le]

theorem Holds.trans (h : s.Holds a b) (g : s.Holds b c) : s.Holds a c := by
  cases s <;> exact Std.le_trans (by assumption) (by assumption)

theorem Holds.mul {m : Int} (h : (s.times m).Holds a b) : s.Holds (m * a) (m * b) := by
  cases m with
  | ofNat n =>
    have := OrderedRing.nonneg_intCast_of_nonneg (R := K) (.ofNat n) (by simp)
    cases s <;> exact OrderedRing.mul_le_mul_of_nonneg_left h this
  | negSucc n =>
    have := OrderedRing.nonpos_intCast_of_nonpos (R := K) (.negSucc n) (by omega)
    cases s <;> exact OrderedRing.mul_le_mul_of_nonpos_left h this

theorem mul_iff {n : Nat} (h : n ≠ 0) : s.Holds (a * n) (b * n) ↔ s.Holds a b := by
  cases s <;> exact mul_le_iff h

theorem Holds.div {m : Int} (nonzero : m ≠ 0) (h : s.Holds (m * a) b) :
    (s.times m).Holds a (b / m) := by
  have ne := intCast_ne_zero (K := K) nonzero
  have twice : (s.times m).times m = s := by cases m <;> cases s <;> rfl
  have := Holds.mul (twice.symm ▸ h)
  have square : ((m * m).natAbs : K) = m * m := by
    rw [← Ring.intCast_natCast, Int.natAbs_mul, Int.natAbs_mul_self, Ring.intCast_mul]
  rw [← mul_iff (n := (m * m).natAbs) (by simpa), square]
  have left : a * (m * m) = m * (m * a) := by grind
  have right : b / m * (m * m) = m * b := by grind
  rwa [left, right]

/-- Inequalities add up, and their sum is tight only if both are. -/
theorem Holds.add (h : s.Holds a b) (g : s.Holds c d) :
    s.Holds (a + c) (b + d) ∧ (a + c = b + d → a = b ∧ c = d) := by
  cases s <;> simp only [Holds] at * <;> grind

end Sense
end ExactLP
