import ExactLP.Field
/-!
Adding up linear forms. Terms are merged by their variables along a balanced tree. If they are not
sorted, or the fuel ends, like terms stay apart: a check may then fail, but no value changes.

The inner loops call `Nat.beq` and `Int.mul` by name, since Lean's kernel pays for every instance.
-/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K]

abbrev Terms := List (Nat × Int)

def isZero : Int → Bool
  | .ofNat n => n.beq 0
  | .negSucc _ => false

@[simp] theorem isZero_iff {a : Int} : isZero a ↔ a = 0 := by
  cases a <;> simp [isZero]

namespace Terms

def value (terms : Terms) (x : Nat → K) : K := (terms.map fun (j, a) => (a : K) * x j).sum

def scale (m : Int) : Terms → Terms
  | [] => []
  | (j, a) :: rest => (j, m.mul a) :: scale m rest

def add : (fuel : Nat) → Terms → Terms → Terms
  | 0, s, t => s ++ t
  | _ + 1, [], t => t
  | _ + 1, s, [] => s
  | fuel + 1, s@((i, a) :: s'), t@((j, b) :: t') =>
    bif i.beq j then
      let c := a.add b
      bif isZero c then add fuel s' t' else (i, c) :: add fuel s' t'
    else bif i.ble j then (i, a) :: add fuel s' t
    else (j, b) :: add fuel s t'

def addPairs : List Terms → List Terms
  | s :: t :: rest => add 1000000000 s t :: addPairs rest
  | rest => rest

def addAll : (fuel : Nat) → List Terms → Terms
  | _, [s] => s
  | fuel + 1, all@(_ :: _) => addAll fuel (addPairs all)
  | _, all => all.flatten

variable (x : Nat → K)

@[simp] theorem value_nil : value [] x = 0 := rfl
@[simp] theorem value_cons (j : Nat) (a : Int) (s : Terms) :
    value ((j, a) :: s) x = a * x j + value s x := rfl

theorem value_append (s t : Terms) : value (s ++ t) x = value s x + value t x := by
  induction s <;> grind [value_nil, value_cons]

theorem value_scale (m : Int) (s : Terms) : value (scale m s) x = m * value s x := by
  fun_induction scale m s <;> simp [Ring.intCast_mul, *] <;> grind

theorem value_add (fuel : Nat) (s t : Terms) : value (add fuel s t) x = value s x + value t x := by
  fun_induction add fuel s t with
  | case4 _ _ a _ _ b _ _ _ zero =>
    have : (a : K) + b = 0 := by
      rw [← Ring.intCast_add, ← Ring.intCast_zero, ← isZero_iff.1 zero]; rfl
    simp_all; grind
  | _ => simp_all +zetaDelta [value_append, Ring.intCast_add] <;> grind

theorem value_addAll (fuel : Nat) (all : List Terms) :
    value (addAll fuel all) x = (all.map (value · x)).sum := by
  have pairs (l : List Terms) : ((addPairs l).map (value · x)).sum = (l.map (value · x)).sum := by
    fun_induction addPairs l <;> simp [value_add, Semiring.add_assoc, *]
  have flat (l : List Terms) : value l.flatten x = (l.map (value · x)).sum := by
    induction l <;> simp [value_append, *]
  fun_induction addAll fuel all <;> simp_all [Semiring.add_zero]

end Terms

namespace Linear

deriving instance DecidableEq for Linear

theorem value_mul {s : Linear} (x : Nat → K) (h : s.den ≠ 0) :
    s.value x * s.den = Terms.value s.terms x := div_mul_cancel _ h

theorem value_of_nil {s : Linear} (x : Nat → K) (h : s.terms = []) : s.value x = 0 := by
  simp [value, h, Field.div_eq_mul_inv, Semiring.zero_mul]

/-- The variable `x j`. -/
def var (j : Nat) : Linear := ⟨[(j, 1)], 1⟩

@[simp] theorem value_var (j : Nat) (x : Nat → K) : (var j).value x = x j := by
  simp [var, value, Semiring.one_mul, Semiring.add_zero]

def commonDen : List (Int × Linear) → Nat
  | [] => 1
  | (_, s) :: rest => s.den.lcm (commonDen rest)

def multiples (den : Nat) : List (Int × Linear) → List Terms
  | [] => []
  | (m, s) :: rest =>
    bif isZero m then multiples den rest
    else Terms.scale (m.mul (.ofNat (den.div s.den))) s.terms :: multiples den rest

/-- The sum of the multiples. -/
def combine (parts : List (Int × Linear)) : Linear :=
  let den := commonDen parts
  ⟨Terms.addAll 64 (multiples den parts), den⟩

theorem value_combine {parts : List (Int × Linear)} (x : Nat → K) (h : (combine parts).den ≠ 0) :
    (combine parts).value x = (parts.map fun (m, s) => (m : K) * s.value x).sum := by
  rw [← mul_eq_iff h, value_mul x h]
  have all (den : Nat) (h : den ≠ 0) (divides : commonDen parts ∣ den) :
      ((multiples den parts).map (Terms.value · x)).sum
        = (parts.map fun (m, s) => (m : K) * s.value x).sum * den := by
    clear ‹(combine parts).den ≠ 0›
    induction parts with
    | nil => simp [multiples, Semiring.zero_mul]
    | cons part rest ih =>
      obtain ⟨m, s⟩ := part
      obtain ⟨⟨k, rfl⟩, others⟩ := Nat.lcm_dvd_iff.1 divides
      have pos : s.den ≠ 0 := Nat.ne_zero_of_mul_ne_zero_left h
      have : (s.den * k).div s.den = k := Nat.mul_div_cancel_left k (by omega)
      by_cases zero : m = 0 <;>
        simp [multiples, Bool.cond_eq_ite, isZero_iff, zero, ih others, Terms.value_scale, this,
          ← value_mul x pos, Ring.intCast_mul, Ring.intCast_natCast, Semiring.natCast_mul] <;> grind
  exact (Terms.value_addAll ..).trans (all _ h (Nat.dvd_refl _))

end Linear
end ExactLP
