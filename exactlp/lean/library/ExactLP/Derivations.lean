import ExactLP.Point
import ExactLP.Rules
/-!
The certificates of integer programming: a list of derivations, numbered from 0.

Each line is valid at every feasible point that is better than `best`, the cost of the
certificate's own point if it has one.
-/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K]

inductive Step
  | row (index : Nat) (sense : Sense)
  | assume (goal : Constraint)
  | cutoff (goal : Constraint)
  /-- `multipliers` go by the numbers of lines. `bounds` are lines that may complete the sum. -/
  | combine (goal : Constraint) (multipliers : Linear) (bounds : List Nat) (rounded : Bool)
  | split (goal : Constraint) (first firstCase second secondCase : Nat)

/-- What every step may consult. -/
structure Context where
  problem : Problem
  rows : Table Row
  integers : Table Unit
  best : Option Rat

def Context.of (p : Problem) (best : Option Rat) : Context :=
  ⟨p, .ofList (p.rows.zipIdx.map Prod.swap), .ofList (p.integers.map (·, ())), best⟩

/-- The constraint that the cost is better than `best`: by 1, if it is always whole. -/
def Context.improvement (c : Context) (best : Rat) : Constraint :=
  let p := c.problem
  let step : Rat := bif p.cost.isWhole c.integers && best = best.num then 1 else 0
  ⟨p.cost, p.sense.flip, bif p.maximize then best + step else best - step⟩

def gather (lines : Table Line) : Terms → Option Parts
  | [] => some []
  | (n, m) :: rest =>
    match lines.get n, gather lines rest with
    | some l, some others => some ((m, l) :: others)
    | _, _ => none

/-- Let the listed lines take the place of known bounds. The first for a variable counts. -/
def Bounds.prefer (bounds : Bounds) (lines : Table Line) : List Nat → Option Bounds
  | [] => some bounds
  | n :: rest =>
    match (lines.get n).bind Line.bound, prefer bounds lines rest with
    | some (j, b), some others => some (others.set (key j b.sense) b)
    | _, _ => none

/-- The line with the number `n`, if the step is right. -/
def Step.line (c : Context) (lines : Table Line) (bounds : Bounds) (n : Nat) : Step → Option Line
  | .row i sense => (c.rows.get i).bind (·.line sense)
  | .assume goal => some ⟨goal, [n]⟩
  | .cutoff goal =>
    if c.best.any fun best => (c.improvement best).implies goal then some ⟨goal, []⟩ else none
  | .combine goal multipliers listed rounded =>
    (gather lines multipliers.terms).bind fun parts =>
    (bounds.prefer lines listed).bind fun bounds =>
    (combineRule c.integers bounds goal parts multipliers.den rounded).map (⟨goal, ·⟩)
  | .split goal first firstCase second secondCase =>
    match lines.get first, lines.get firstCase, lines.get second, lines.get secondCase with
    | some a, some aCase, some b, some bCase =>
      if a.implies goal && b.implies goal && (isDisjunction c.integers aCase.1 bCase.1
          || isDisjunction c.integers bCase.1 aCase.1) then
        some ⟨goal, union 1000000000 (a.assumptions.filter (!·.beq firstCase))
          (b.assumptions.filter (!·.beq secondCase))⟩
      else none
    | _, _, _, _ => none

/-- The last line, if every step is right. -/
def replay (c : Context) (lines : Table Line) (bounds : Bounds) (n : Nat) : List Step → Option Line
  | [] => none
  | step :: rest =>
    match step.line c lines bounds n with
    | none => none
    | some l =>
      bif rest.isEmpty then some l
      else replay c (lines.set n l) (bif l.assumptions.isEmpty then bounds.tighten l else bounds)
        n.succ rest

section Soundness
variable {p : Problem} {best : Option Rat} {x : Nat → K} {assumed : Nat → Prop}
  {lines : Table Line} {bounds : Bounds}

/-- The invariant of line `n`: it is valid, and where it holds, so does an assumption `n`. -/
def Entered (x : Nat → K) (assumed : Nat → Prop) (n : Nat) (l : Line) : Prop :=
  l.Valid x assumed ∧ (l.Holds x → assumed n)

/-- The points that the lines speak of. -/
def Improves (p : Problem) (best : Option Rat) (x : Nat → K) : Prop :=
  p.Feasible x ∧ ∀ b ∈ best, ¬ p.sense.Holds (p.cost.value x) (ofRat b)

theorem Improves.whole (h : Improves p best x) (j : Nat)
    (found : ((Context.of p best).integers.get j).isSome) : IsInteger (x j) :=
  have ⟨_, found⟩ := Option.isSome_iff_exists.1 found
  h.1.2 j (by simpa using Table.mem_of_get found)

theorem Improves.improvement {b : Rat} (h : Improves p (some b) x) :
    ((Context.of p (some b)).improvement b).Holds x := by
  have better := h.2 b rfl
  by_cases whole : p.cost.isWhole (Context.of p (some b)).integers && b = b.num
  · simp only [Context.improvement, show (Context.of p (some b)).problem = p from rfl, whole]
    simp only [Bool.and_eq_true, decide_eq_true_eq] at whole
    obtain ⟨n, value⟩ := Linear.isWhole_sound h.whole whole.1
    have : (ofRat b : K) = b.num := by rw [← ofRat_int, ← whole.2]
    revert better
    cases max : p.maximize <;>
      simp [Constraint.Holds, Problem.sense, max, Sense.flip, Sense.Holds, value, this] <;>
      rw [← Ring.intCast_one] <;>
      simp only [← Ring.intCast_add, ← Ring.intCast_sub, intCast_le] <;> omega
  · simp only [Context.improvement, show (Context.of p (some b)).problem = p from rfl, whole]
    revert better
    cases max : p.maximize <;>
      simp [Constraint.Holds, Problem.sense, max, Sense.flip, Sense.Holds] <;> grind

theorem gather_sound {terms : Terms} {parts : Parts} (entered : lines.All (Entered x assumed))
    (h : gather lines terms = some parts) : ∀ part ∈ parts, part.2.Valid x assumed := by
  fun_induction gather lines terms generalizing parts <;> cases h
  · simp
  next rest found ih => exact List.forall_mem_cons.2 ⟨(entered.get found).1, ih rest⟩

theorem Bounds.Sound.prefer {listed : List Nat} {preferred : Bounds}
    (sound : bounds.Sound (·.Valid x assumed)) (entered : lines.All (Entered x assumed))
    (h : bounds.prefer lines listed = some preferred) : preferred.Sound (·.Valid x assumed) := by
  fun_induction Bounds.prefer bounds lines listed generalizing preferred <;> cases h
  · exact sound
  next j _ _ rest found ih =>
    obtain ⟨l, found, bound⟩ := Option.bind_eq_some_iff.1 found
    exact (ih rest).set
      ⟨(entered.get found).1.bound bound, j, rfl, (Line.bound_sound (K := K) bound).1⟩

/-- The assumption that a step makes, if it makes one, holds. -/
def Step.Assumed (x : Nat → K) : Step → Prop
  | .assume goal => goal.Holds x
  | _ => True

theorem Step.line_sound {step : Step} {n : Nat} {l : Line} (point : Improves p best x)
    (entered : lines.All (Entered x assumed)) (sound : bounds.Sound (·.Valid x assumed))
    (meaning : assumed n ↔ step.Assumed x) (h : step.line (.of p best) lines bounds n = some l) :
    Entered x assumed n l := by
  cases step with
  | row i sense =>
    obtain ⟨r, found, line⟩ := Option.bind_eq_some_iff.1 h
    have : (r, i) ∈ p.rows.zipIdx := by simpa [and_left_comm] using Table.mem_of_get found
    have holds := point.1.1 r (List.mem_append_left _ (List.fst_mem_of_mem_zipIdx this))
    exact ⟨fun _ => (Row.line_sound line).2 x holds, fun _ => meaning.2 trivial⟩
  | assume goal => cases h; exact ⟨fun all => meaning.1 (all n (.head _)), meaning.2⟩
  | cutoff goal =>
    obtain ⟨follows, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
    obtain ⟨b, rfl : best = some b, implies⟩ := (Option.any_eq_true ..).1 follows
    exact ⟨fun _ => Constraint.implies_sound implies point.improvement, fun _ => meaning.2 trivial⟩
  | combine goal multipliers listed rounded =>
    simp only [line, Option.bind_eq_some_iff, Option.map_eq_some_iff] at h
    obtain ⟨parts, gathered, _, preferred, _, rule, rfl⟩ := h
    exact ⟨combineRule_sound point.whole (sound.prefer entered preferred)
      (gather_sound entered gathered) rule, fun _ => meaning.2 trivial⟩
  | split goal first firstCase second secondCase =>
    simp only [line] at h
    split at h <;> try contradiction
    next a aCase b bCase ha haCase hb hbCase =>
    obtain ⟨checks, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
    simp only [Bool.and_eq_true, Bool.or_eq_true] at checks
    refine ⟨fun all => ?_, fun _ => meaning.2 trivial⟩
    simp only [mem_union, List.mem_filter, Bool.not_eq_true', ← Bool.not_eq_true, Nat.beq_eq] at all
    obtain holds | holds := checks.2.elim (isDisjunction_sound point.whole)
      (isDisjunction_sound point.whole · |>.symm)
    · have := (entered.get haCase).2 holds
      exact Constraint.implies_sound checks.1.1 ((entered.get ha).1 (by grind))
    · have := (entered.get hbCase).2 holds
      exact Constraint.implies_sound checks.1.2 ((entered.get hb).1 (by grind))

theorem replay_sound {steps : List Step} {n : Nat} {last : Line} (point : Improves p best x)
    (entered : lines.All (Entered x assumed)) (sound : bounds.Sound (·.Valid x assumed))
    (meaning : ∀ i step, steps[i]? = some step → (assumed (n + i) ↔ step.Assumed x))
    (h : replay (.of p best) lines bounds n steps = some last) : last.Valid x assumed := by
  fun_induction replay (.of p best) lines bounds n steps <;> try contradiction
  next line _ => cases h; exact (Step.line_sound point entered sound (meaning 0 _ rfl) line).1
  next l line _ ih =>
    have new := Step.line_sound point entered sound (meaning 0 _ rfl) line
    refine ih (entered.set new) ?_ (fun i step at' => ?_) h
    · cases l.assumptions.isEmpty
      · exact sound
      · exact sound.tighten fun _ _ => new.1.bound
    · simpa [Nat.add_assoc, Nat.add_comm 1] using meaning (i + 1) step at'

end Soundness

/-- Whether the steps derive `goal`, with no assumption left. -/
def derives (p : Problem) (best : Option Rat) (steps : List Step) (goal : Constraint → Bool) :
    Bool :=
  (replay (.of p best) .empty (.of p) 0 steps).any fun last =>
    last.assumptions.isEmpty && goal last.1

variable {p : Problem} {x : Point} {best : Option Rat} {steps : List Step} {v : Rat}

theorem derives_sound {goal : Constraint → Bool} {x : Nat → K}
    (h : derives p best steps goal) (point : Improves p best x) : ∃ c, goal c ∧ c.Holds x := by
  simp only [derives, Option.any_eq_true, Bool.and_eq_true, List.isEmpty_iff] at h
  obtain ⟨last, replayed, none, reached⟩ := h
  have bounds : (Bounds.of p).Sound (·.Valid x fun n => ∀ step ∈ steps[n]?, step.Assumed x) :=
    (Bounds.of_sound (K := K) p).imp fun _ _ h => ⟨fun _ => h.1 x point.1, h.2⟩
  exact ⟨_, reached,
    replay_sound point (by trivial) bounds (by simp +contextual) replayed (by simp [none])⟩

/-- The claim `infeasible`, by derivations. -/
def checkDerivedInfeasible (p : Problem) (steps : List Step) : Bool :=
  derives p none steps (·.absurd)

theorem checkDerivedInfeasible_sound (h : checkDerivedInfeasible p steps) : p.Infeasible K :=
  fun _ feasible =>
    have ⟨_, absurd, holds⟩ := derives_sound h ⟨feasible, nofun⟩
    Constraint.absurd_sound absurd holds

/-- The claim `bound`, by derivations that may cut off at the objective `best`. -/
def checkDerivedBound (p : Problem) (best : Option Rat) (steps : List Step) (v : Rat) : Bool :=
  best.all (p.sense.holds · v) &&
    derives p (best.map (· - p.constant)) steps (·.implies ⟨p.cost, p.sense, v - p.constant⟩)

theorem checkDerivedBound_sound (h : checkDerivedBound p best steps v) : p.Bound K v := by
  intro x feasible
  simp only [checkDerivedBound, Bool.and_eq_true, Option.all_eq_true] at h
  by_cases point : Improves p (best.map (· - p.constant)) x
  · obtain ⟨_, implies, holds⟩ := derives_sound h.2 point
    exact p.noBetter_of_cost (Constraint.implies_sound implies holds)
  · obtain ⟨b, rfl, worse⟩ : ∃ b, best = some b ∧
        p.sense.Holds (p.cost.value x) (ofRat (b - p.constant)) := by
      cases best <;> simp_all [Improves]
    exact p.noBetter_iff.2 <|
      (p.noBetter_iff.1 (p.noBetter_of_cost worse)).trans (Sense.holds_iff.1 (h.1 b rfl))

/-- The claim `optimal`, by derivations. -/
def checkDerivedOptimal (p : Problem) (x : Point) (steps : List Step) (v : Rat) : Bool :=
  checkDerivedBound p (some v) steps v && checkAttains p x v

theorem checkDerivedOptimal_sound (h : checkDerivedOptimal p x steps v) : p.Optimal K v :=
  have ⟨bound, attains⟩ := Bool.and_eq_true_iff.1 h
  ⟨checkDerivedBound_sound bound, checkAttains_sound attains⟩

end ExactLP
