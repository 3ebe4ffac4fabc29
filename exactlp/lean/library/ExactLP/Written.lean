import ExactLP.Linear
/-!
The claims as one writes them by hand, such as `3 * x - y ≤ 1 / 2`.

For given data these definitions unfold to just that text, so Lean accepts a statement in the user's
own names only if it says what the data say. Nothing here has to be trusted.
-/
namespace ExactLP.Written
open Lean.Grind
variable {K : Type} [OrderedField K]

def integer : Int → K
  | .ofNat n => OfNat.ofNat n
  | .negSucc n => -OfNat.ofNat n.succ

def number (q : Rat) : K :=
  bif q.den.beq 1 then integer q.num else integer q.num / OfNat.ofNat q.den

def term (q : Rat) (a : K) : K := if q = 1 then a else if q = -1 then -a else number q * a

/-- `start + f q`, with a minus sign in place of a negative number. -/
def plus (start : K) (f : Rat → K) (q : Rat) : K :=
  if q.num < 0 then start - f (-q) else start + f q

def sum (s : Linear) (x : Nat → K) : K :=
  match s.terms with
  | [] => 0
  | (j, a) :: rest =>
    rest.foldl (fun start (j, a) => plus start (term · (x j)) (mkRat a s.den))
      (term (mkRat a s.den) (x j))

def objective (p : Problem) (x : Nat → K) : K :=
  if p.constant = 0 then sum p.cost x else plus (sum p.cost x) number p.constant

def row (x : Nat → K) (r : Row) : Option Prop :=
  let left := sum r.sum x
  match r.lower, r.upper with
  | none, none => none
  | some a, none => some (left ≥ number a)
  | none, some b => some (left ≤ number b)
  | some a, some b => some (if a = b then left = number a else number a ≤ left ∧ left ≤ number b)

def all : List Prop → Prop
  | [] => True
  | [last] => last
  | first :: rest => first ∧ all rest

/-- The rows, the bounds, integrality, and then some `more`. -/
def feasible (p : Problem) (x : Nat → K) (more : List Prop) : Prop :=
  all ((p.rows ++ p.bounds).filterMap (row x) ++ p.integers.map (fun j => IsInteger (x j)) ++ more)

/-- For each side of an inequality: if `x` is on it, so is `y`. -/
def stays (p : Problem) (x y : Nat → K) : Prop :=
  all <| (p.rows ++ p.bounds).flatMap fun r =>
    if r.lower = r.upper then []
    else (r.lower.toList ++ r.upper.toList).map fun b =>
      sum r.sum x = number b → sum r.sum y = number b

def point (values : List K) (j : Nat) : K := values.getD j 0

@[simp] theorem number_eq (q : Rat) : (number q : K) = ofRat q := by
  have top (a : Int) : integer a = (a : K) := by
    cases a with
    | ofNat n => exact (Ring.intCast_ofNat n).symm
    | negSucc n => exact ((Ring.intCast_neg _).trans (congrArg _ (Ring.intCast_ofNat n.succ))).symm
  rw [number, ofRat, top, Semiring.ofNat_eq_natCast q.den]
  by_cases h : q.den = 1 <;> simp [Bool.cond_eq_ite, h]

theorem ofRat_neg (q : Rat) : (ofRat (-q) : K) = -ofRat q := Field.NormNum.ofRat_neg q

theorem term_eq (q : Rat) (a : K) : term q a = ofRat q * a := by
  fun_cases term q a <;> simp [ofRat_neg, *] <;> grind

@[simp] theorem sum_eq (s : Linear) (x : Nat → K) : sum s x = s.value x := by
  have entry (a : Int) : (ofRat (mkRat a s.den) : K) = a * (s.den : K)⁻¹ := by
    rw [Rat.mkRat_eq_div, ofRat_div, ofRat_int, ofRat_nat, Field.div_eq_mul_inv]
  have fold (terms : Terms) (start : K) :
      terms.foldl (fun start (j, a) => plus start (term · (x j)) (mkRat a s.den)) start
        = start + terms.value x * (s.den : K)⁻¹ := by
    induction terms generalizing start with
    | nil => simp [Semiring.zero_mul, Semiring.add_zero]
    | cons first rest ih =>
      rw [List.foldl_cons, ih, Terms.value_cons]
      simp only [plus, term_eq, ofRat_neg, entry]
      generalize (s.den : K)⁻¹ = e
      grind
  show _ = Terms.value s.terms x / _
  rw [sum, Field.div_eq_mul_inv]
  split <;> simp only [*, Terms.value_nil, Terms.value_cons]
  · rw [Semiring.zero_mul]
  · rw [term_eq, entry]; generalize (s.den : K)⁻¹ = e; grind

@[simp] theorem objective_eq (p : Problem) (x : Nat → K) : objective p x = p.objective x := by
  fun_cases objective p x <;> simp [Problem.objective, plus, ofRat_neg, *] <;> grind

theorem all_iff {l : List Prop} : all l ↔ ∀ a ∈ l, a := by
  fun_induction all l
  · exact ⟨nofun, fun _ => trivial⟩
  · exact (List.forall_mem_singleton (p := fun a => a)).symm
  next ih => rw [ih, List.forall_mem_cons]

@[simp] theorem feasible_iff {p : Problem} {x : Nat → K} {more : List Prop} :
    feasible p x more ↔ p.Feasible x ∧ all more := by
  have one (r : Row) : (∀ a, row x r = some a → a) ↔ r.Holds x := by
    obtain ⟨_ | a, s, _ | b⟩ := r <;> simp only [row, Option.some.injEq, forall_eq'] <;>
      simp [Row.Holds] <;> grind
  simp only [feasible, all_iff, List.forall_mem_append, List.forall_mem_filterMap,
    List.forall_mem_map, one, Problem.Feasible]

attribute [local simp] all
variable {p : Problem} {v : Rat}

theorem infeasible (h : p.Infeasible K) (x : Nat → K) (given : feasible p x []) : False :=
  h x (feasible_iff.1 given).1

theorem bound (h : p.Bound K v) (x : Nat → K) (given : feasible p x []) :
    p.NoBetter (objective p x) (number v) := by
  simpa using h x (feasible_iff.1 given).1

theorem solvable (h : ∃ x : Nat → K, p.Feasible x) : ∃ x : Nat → K, feasible p x [] := by
  simpa using h

theorem attains (h : p.Attains K v) : ∃ x : Nat → K, feasible p x [objective p x = number v] := by
  simpa [Problem.Attains] using h

theorem counterexample (h : ¬ p.Bound K v) :
    ∃ x : Nat → K, feasible p x [¬ p.NoBetter (objective p x) (number v)] := by
  simpa [Problem.Bound] using h

theorem unbounded (h : p.Unbounded K) (goal : K) (whole : IsInteger goal) : ∃ x : Nat → K,
    feasible p x [if p.maximize then objective p x > goal else objective p x < goal] := by
  obtain ⟨n, rfl⟩ := whole
  obtain ⟨x, holds, better⟩ := h n
  exact ⟨x, feasible_iff.2 ⟨holds, by rw [all, objective_eq]; grind [Problem.NoBetter]⟩⟩

theorem strict (h : p.StrictlyOptimal K v) :
    ∃ x : Nat → K, feasible p x [objective p x = number v] ∧
      ∀ y : Nat → K, feasible p y [objective p y = number v] → stays p x y := by
  obtain ⟨_, x, holds, value, others⟩ := h
  refine ⟨x, by simp [holds, value], fun y optimal => ?_⟩
  simp only [feasible_iff, all, objective_eq, number_eq] at optimal
  refine all_iff.2 (List.forall_mem_flatMap.2 fun r row _ side => ?_)
  obtain ⟨b, isSide, rfl⟩ := List.mem_map.1 (List.mem_ite_nil_left.1 side).2
  simpa using others y optimal.1 optimal.2 r row b isSide

end ExactLP.Written
