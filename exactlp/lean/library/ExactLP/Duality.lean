import ExactLP.Combination
import ExactLP.Point
/-! The certificates of linear programming: one check and one theorem for each claim. -/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K]

/-- One multiplier for each row, in their order, over `den`. -/
structure Duals where (entries : List Int) (den : Nat)

variable {p : Problem} {x : Point} {y : Duals} {v : Rat}

/-- The side of a row that a multiplier's sign asks for. -/
def Row.part (s : Sense) (r : Row) (m : Int) : Option (Int × Line) :=
  bif isZero m then none else (r.line (s.times m)).map (m, ·)

theorem Row.part_sound {s : Sense} {r : Row} {m : Int} {part : Int × Line}
    (h : r.part s m = some part) :
    part.1 ≠ 0 ∧ part.2.sum = r.sum ∧ ∀ x : Nat → K, r.Holds x → part.2.Holds x := by
  simp only [Row.part, Bool.cond_eq_ite, Option.ite_none_left_eq_some, Option.map_eq_some_iff] at h
  obtain ⟨nonzero, l, line, rfl⟩ := h
  exact ⟨by simpa using nonzero, Row.line_sound line⟩

def Duals.parts (y : Duals) (p : Problem) (s : Sense) : Parts :=
  (p.rows.zip y.entries).filterMap fun (r, m) => r.part s m

/-- The bound that the duals give for `goal`, with the variables' bounds that it takes. -/
def Duals.bound (y : Duals) (p : Problem) (s : Sense) (goal : Linear) : Option (Rat × Parts) :=
  let parts := y.parts p s
  if (p.rows.zip y.entries).all fun (r, m) => isZero m || (r.part s m).isSome then
    follows (.of p) s parts parts.sum y.den goal
  else none

theorem Duals.bound_sound {s : Sense} {goal : Linear} {side : Rat} {used : Parts} {x : Nat → K}
    (h : y.bound p s goal = some (side, used)) (feasible : p.Feasible x) :
    s.Holds (goal.value x) (ofRat side) ∧
      (goal.value x = ofRat side → (y.parts p s).Tight x ∧ used.Tight x) := by
  simp only [Duals.bound, Option.ite_none_right_eq_some] at h
  obtain ⟨bounds, sound⟩ := follows_sound (K := K) (Bounds.of_sound (K := K) p) h.2
  refine sound x (fun part mem => ?_) fun part mem => bounds part mem x feasible
  obtain ⟨⟨r, m⟩, row, chosen⟩ := List.mem_filterMap.1 mem
  exact (Row.part_sound chosen).2.2 x (feasible.1 r (by simp [(List.of_mem_zip row).1]))

/-- The claim `bound`. -/
def checkBound (p : Problem) (y : Duals) (v : Rat) : Bool :=
  (y.bound p p.sense p.cost).any fun (side, _) => p.sense.holds side (v - p.constant)

theorem checkBound_sound (h : checkBound p y v) : p.Bound K v := fun _ feasible => by
  obtain ⟨⟨side, _⟩, bound, enough⟩ := (Option.any_eq_true ..).1 h
  exact p.noBetter_of_cost ((Duals.bound_sound bound feasible).1.trans (Sense.holds_iff.1 enough))

/-- The claim `optimal`. -/
def checkOptimal (p : Problem) (x : Point) (y : Duals) (v : Rat) : Bool :=
  checkBound p y v && checkAttains p x v

theorem checkOptimal_sound (h : checkOptimal p x y v) : p.Optimal K v :=
  have ⟨bound, attains⟩ := Bool.and_eq_true_iff.1 h
  ⟨checkBound_sound bound, checkAttains_sound attains⟩

/-- The claim `infeasible`, by Farkas multipliers. -/
def checkFarkas (p : Problem) (y : Duals) : Bool :=
  (y.bound p .atLeast ⟨[], 1⟩).any fun (side, _) => !Sense.atLeast.holds 0 side

theorem checkFarkas_sound (h : checkFarkas p y) : p.Infeasible K := fun x feasible => by
  obtain ⟨⟨side, _⟩, bound, positive⟩ := (Option.any_eq_true ..).1 h
  have := (Duals.bound_sound bound feasible).1
  rw [Linear.value_of_nil x rfl, ← ofRat_zero, ← Sense.holds_iff] at this
  simp [this] at positive

/-- The claim `infeasible`, since the sides cross at this place among the rows and bounds. -/
def checkCrossed (p : Problem) (place : Nat) : Bool :=
  (p.rows ++ p.bounds)[place]?.any fun r => r.lower.any fun a => r.upper.any fun b => ¬ a ≤ b

theorem checkCrossed_sound {place : Nat} (h : checkCrossed p place) : p.Infeasible K := by
  simp only [checkCrossed, Option.any_eq_true, decide_eq_true_eq] at h
  obtain ⟨r, row, a, lower, b, upper, crossed⟩ := h
  intro x feasible
  have holds := feasible.1 r (List.mem_of_getElem? row)
  exact crossed (ofRat_le.1 (Std.le_trans (holds.1 a lower) (holds.2 b upper)))

/-- Whether a row is an equation, or the point is on neither of its sides. -/
def Row.isSlackOrFixed (r : Row) (x : Point) : Bool :=
  r.lower = r.upper || (r.lower.toList ++ r.upper.toList).all (x.value r.sum ≠ ·)

def Linear.firstVariable (s : Linear) : Nat := (s.terms.headD (0, 0)).1

/-- The claim `optimal` with `strict`: each side that the point is on has a multiplier. -/
def checkStrict (p : Problem) (x : Point) (y : Duals) (v : Rat) : Bool :=
  checkOptimal p x y v && p.rows.length ≤ y.entries.length
    && ((p.rows.zip y.entries).all fun (r, m) => (r.part p.sense m).isSome || r.isSlackOrFixed x)
    && (y.bound p p.sense p.cost).any fun (side, used) =>
      let held := Table.ofList (used.map fun part => (part.2.sum.firstVariable, part))
      side + p.constant = v && p.bounds.all fun r =>
        ((held.get r.sum.firstVariable).any fun (m, l) => m ≠ 0 ∧ l.sum = r.sum)
          || r.isSlackOrFixed x

theorem checkStrict_sound (h : checkStrict p x y v) : p.StrictlyOptimal K v := by
  simp only [checkStrict, checkOptimal, Bool.and_eq_true, Bool.or_eq_true, Option.any_eq_true,
    List.all_eq_true, decide_eq_true_eq, Prod.exists, Prod.forall] at h
  obtain ⟨⟨⟨⟨bound, attains⟩, length⟩, rows⟩, side, used, duals, rfl, bounds⟩ := h
  obtain ⟨feasible, value⟩ := checkAttains_at (K := K) attains
  refine ⟨checkBound_sound bound, _, feasible, value, ?_⟩
  intro z feasible' value' r mem b isSide on
  have tight {z : Nat → K} (f : p.Feasible z) (e : p.objective z = ofRat (side + p.constant)) :=
    (Duals.bound_sound duals f).2 (by simp only [Problem.objective, ofRat_add] at e; grind)
  have ⟨t, t'⟩ := And.intro (tight feasible value) (tight feasible' value')
  have unpriced (h : r.isSlackOrFixed x) : r.sum.value z = ofRat b := by
    simp only [Row.isSlackOrFixed, Bool.or_eq_true, List.all_eq_true, decide_eq_true_eq] at h
    rcases h with fixed | slack
    · have holds := feasible'.1 r mem
      have : b ∈ r.upper := by simpa [fixed] using isSide
      exact Std.le_antisymm (holds.2 b this) (holds.1 b (fixed ▸ this))
    · exact absurd (ofRat_injective ((x.ofRat_value _).trans on)) (slack b isSide)
  rcases List.mem_append.1 mem with mem | mem
  · obtain ⟨m, mem⟩ : ∃ m, (r, m) ∈ p.rows.zip y.entries := by
      rw [← List.map_fst_zip length] at mem; simpa using mem
    refine (rows r m mem).elim (fun priced => ?_) unpriced
    obtain ⟨part, chosen⟩ := Option.isSome_iff_exists.1 priced
    obtain ⟨nonzero, sum, _⟩ := Row.part_sound (K := K) chosen
    have mem : part ∈ y.parts p p.sense := List.mem_filterMap.2 ⟨(r, m), mem, chosen⟩
    rw [← on, ← sum, t.1 _ mem nonzero, t'.1 _ mem nonzero]
  · refine (bounds r mem).elim (fun ⟨m, l, found, nonzero, sum⟩ => ?_) unpriced
    obtain ⟨part, mem, same⟩ := List.mem_map.1 (Table.mem_of_get found)
    obtain rfl := (Prod.mk.inj same).2
    rw [← on, ← sum, t.2 _ mem nonzero, t'.2 _ mem nonzero]

end ExactLP
