/-! A map from numbers: a digital search tree, which Lean's kernel evaluates quickly. -/
namespace ExactLP

inductive Table (α : Type)
  | empty
  | node (key : Nat) (value : α) (even odd : Table α)

namespace Table
variable {α : Type}

/-- `path` is what is left of the key's bits at this depth. -/
def get (t : Table α) (key : Nat) (path := key) : Option α :=
  match t with
  | empty => none
  | node k v even odd =>
    bif k.beq key then some v
    else bif (path.land 1).beq 0 then even.get key (path.shiftRight 1)
    else odd.get key (path.shiftRight 1)

def set (t : Table α) (key : Nat) (value : α) (path := key) : Table α :=
  match t with
  | empty => node key value empty empty
  | node k v even odd =>
    bif k.beq key then node k value even odd
    else bif (path.land 1).beq 0 then node k v (even.set key value (path.shiftRight 1)) odd
    else node k v even (odd.set key value (path.shiftRight 1))

def ofList (entries : List (Nat × α)) : Table α :=
  entries.foldl (fun t (key, value) => t.set key value) empty

/-- Every entry has a property. That is all that a proof needs to know of a table. -/
def All (P : Nat → α → Prop) : Table α → Prop
  | empty => True
  | node k v even odd => P k v ∧ even.All P ∧ odd.All P

variable {P : Nat → α → Prop} {t : Table α} {key path : Nat} {value : α}

theorem All.get (h : t.All P) (found : t.get key path = some value) : P key value := by
  fun_induction Table.get t key path <;> simp_all [All]

theorem All.set (h : t.All P) (new : P key value) : (t.set key value path).All P := by
  fun_induction Table.set t key value path <;> simp_all [All]

theorem All.imp {Q : Nat → α → Prop} (h : t.All P) (f : ∀ k v, P k v → Q k v) : t.All Q := by
  induction t <;> simp_all [All]

theorem mem_of_get {entries : List (Nat × α)} (found : (ofList entries).get key = some value) :
    (key, value) ∈ entries :=
  All.get (P := fun k v => (k, v) ∈ entries)
    (List.foldlRecOn entries _ (by trivial) fun _ h _ new => All.set h new) found

end ExactLP.Table
