import ExactLP.Point
/-! The certificate of unboundedness. Its ray has whole entries, so whole steps keep integrality. -/
namespace ExactLP
open Lean.Grind
variable {K : Type} [OrderedField K] {p : Problem} {x : Point} {ray : Terms}

/-- The same row with each side at zero. -/
def Row.cone (r : Row) : Row := ⟨r.lower.map fun _ => 0, r.sum, r.upper.map fun _ => 0⟩

/-- The claim `unbounded`: no side stops the ray, and it improves the objective. -/
def checkRay (p : Problem) (x : Point) (ray : Terms) : Bool :=
  let d := Point.of ray 1
  x.isFeasible p && (p.rows ++ p.bounds).all (fun r => d.satisfies r.cone)
    && !p.sense.holds (d.value p.cost) 0

theorem Linear.value_along (s : Linear) (x d : Nat → K) (t : K) :
    s.value (fun j => x j + t * d j) = s.value x + t * s.value d := by
  have (terms : Terms) :
      terms.value (fun j => x j + t * d j) = terms.value x + t * terms.value d := by
    induction terms <;> grind [Terms.value_nil, Terms.value_cons]
  simp only [Terms.value] at this
  simp only [value, this, Field.div_eq_mul_inv, Semiring.right_distrib, Semiring.mul_assoc]

/-- Enough whole steps pass any goal. -/
theorem Sense.exists_steps {s : Sense} {slope : Rat} (h : ¬ s.holds slope 0) (start goal : Rat) :
    ∃ n : Nat, ¬ s.holds (start + n * slope) goal := by
  let t := (goal - start) / slope
  have beyond : t < ((t.floor + 1).toNat : Nat) := Std.lt_of_lt_of_le t.lt_floor_add_one <| by
    rw [← Rat.intCast_natCast, Rat.intCast_le_intCast]; omega
  have exact : t * slope = goal - start :=
    Rat.div_mul_cancel (by rintro rfl; cases s <;> exact h (by decide))
  refine ⟨(t.floor + 1).toNat, ?_⟩
  generalize ((t.floor + 1).toNat : Rat) = n, t = t at *
  cases s <;> simp only [holds, decide_eq_true_eq, Rat.not_le] at h ⊢
  · have := OrderedRing.mul_lt_mul_of_neg_right beyond h; grind
  · have := Rat.mul_lt_mul_of_pos_right beyond h; grind

theorem checkRay_sound (h : checkRay p x ray) : p.Unbounded K := fun goal => by
  simp only [checkRay, Bool.and_eq_true, List.all_eq_true, Bool.not_eq_true',
    ← Bool.not_eq_true] at h
  obtain ⟨⟨start, cone⟩, improves⟩ := h
  have feasible := Point.isFeasible_sound (K := K) start
  obtain ⟨n, past⟩ := Sense.exists_steps improves (x.value p.cost + p.constant) goal
  have steps : (0 : K) ≤ n := OrderedRing.natCast_nonneg
  refine ⟨fun j => x.cast K j + n * (Point.of ray 1).cast K j,
    ⟨fun r mem => ?_, fun j mem => ?_⟩, ?_⟩
  · have here := feasible.1 r mem
    have along := Point.satisfies_sound (K := K) _ (cone r mem)
    simp only [Row.Holds, Linear.value_along]
    refine ⟨fun b side => ?_, fun b side => ?_⟩
    · have := OrderedRing.mul_nonneg steps
        (ofRat_zero (K := K) ▸ along.1 0 (Option.mem_map_of_mem _ side))
      have := here.1 b side
      grind [Row.cone]
    · have := OrderedRing.mul_nonpos_of_nonneg_of_nonpos steps
        (ofRat_zero (K := K) ▸ along.2 0 (Option.mem_map_of_mem _ side))
      have := here.2 b side
      grind [Row.cone]
  · obtain ⟨k, whole⟩ := feasible.2 j mem
    refine ⟨k + n * (Point.of ray 1).entry j, ?_⟩
    simp only [whole, Ring.intCast_add, Ring.intCast_mul, Ring.intCast_natCast]
    simp [Point.cast, Point.of]
  · rw [p.noBetter_iff, Problem.objective, Linear.value_along]
    rw [Sense.holds_iff (K := K)] at past
    simp only [ofRat_add, ofRat_mul, ofRat_nat, ofRat_int, Point.ofRat_value] at past
    rwa [Semiring.add_assoc, Semiring.add_comm _ (ofRat _), ← Semiring.add_assoc]

end ExactLP
