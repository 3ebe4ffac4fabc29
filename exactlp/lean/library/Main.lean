import ExactLP.Derivations
import ExactLP.Duality
import ExactLP.Ray
/-!
The compiled checker. For each request on standard input, it prints `valid` or `invalid`.

A request is a problem, the number of a check, and that check's arguments. It is a row of integers
in hexadecimal, each followed by one space. A list starts with its length, and so does an option.
-/
namespace ExactLP.Input

/-- Reads from some bytes, at a position. -/
abbrev Reader := ReaderT ByteArray (EStateM String Nat)

/-- The number that the digits from `start` to `stop` spell. Long ones are halved, for speed. -/
partial def digits (bytes : ByteArray) (start stop : Nat) : Nat :=
  if stop - start > 15 then
    let middle := (start + stop) / 2
    digits bytes start middle <<< (4 * (stop - middle)) + digits bytes middle stop
  else
    bytes.foldl (start := start) (stop := stop) (init := 0) fun n c =>
      16 * n + (if c ≤ '9'.toUInt8 then c - '0'.toUInt8 else c - 'a'.toUInt8 + 10).toNat

def nat : Reader Nat := fun bytes start =>
  match bytes.findIdx? (fun c => !(c - '0'.toUInt8 < 10 || c - 'a'.toUInt8 < 6)) start with
  | some stop =>
    if start < stop && bytes[stop]! == ' '.toUInt8 then .ok (digits bytes start stop) (stop + 1)
    else .error s!"no number at byte {start}" start
  | none => .error "the input ends too soon" start

def int : Reader Int := do
  if (← read)[← get]? == some '-'.toUInt8 then modify (· + 1); return -(← nat : Nat)
  else return (← nat : Nat)

def bool : Reader Bool := return (← nat) != 0
def rat : Reader Rat := return mkRat (← int) (← nat)
def option {α : Type} (item : Reader α) : Reader (Option α) := do if ← bool then item else pure none

@[specialize] def list {α : Type} (item : Reader α) : Reader (List α) := do
  let mut items := #[]
  for _ in [:← nat] do items := items.push (← item)
  return items.toList

def terms : Reader Terms := list do return (← nat, ← int)
def linear : Reader Linear := return ⟨← terms, ← nat⟩
def row : Reader Row := return ⟨← option rat, ← linear, ← option rat⟩
def problem : Reader Problem := return ⟨← bool, ← linear, ← rat, ← list row, ← list row, ← list nat⟩

def point : Reader Point := return .of (← terms) (← nat)
def duals : Reader Duals := return ⟨← list int, ← nat⟩
def sense : Reader Sense := return if ← bool then .atMost else .atLeast
def constraint (p : Problem) : Reader Constraint :=
  return ⟨(← option linear).getD p.cost, ← sense, ← rat⟩

def step (p : Problem) : Reader Step := do
  match ← nat with
  | 0 => return .row (← nat) (← sense)
  | 1 => return .assume (← constraint p)
  | 2 => return .cutoff (← constraint p)
  | 3 => return .combine (← constraint p) (← linear) (← list nat) (← bool)
  | 4 => return .split (← constraint p) (← nat) (← nat) (← nat) (← nat)
  | _ => throw "unknown rule"

/-- The answer of a check, which is named by its theorem: so no check runs that has none. -/
def answer {check : Bool} {claim : Prop} (_sound : check → claim) : Bool := check

def request : Reader Bool := do
  let p ← problem
  let steps := list (step p)
  match ← nat with
  | 0 => return answer (@checkFeasible_sound Rat _ p (← point))
  | 1 => return answer (@checkAttains_sound Rat _ p (← point) (← rat))
  | 2 => return answer (@checkCounterexample_sound Rat _ p (← point) (← rat))
  | 3 => return answer (@checkBound_sound Rat _ p (← duals) (← rat))
  | 4 => return answer (@checkOptimal_sound Rat _ p (← point) (← duals) (← rat))
  | 5 => return answer (@checkStrict_sound Rat _ p (← point) (← duals) (← rat))
  | 6 => return answer (@checkFarkas_sound Rat _ p (← duals))
  | 7 => return answer (@checkCrossed_sound Rat _ p (← nat))
  | 8 => return answer (@checkRay_sound Rat _ p (← point) (← terms))
  | 9 => return answer (@checkDerivedInfeasible_sound Rat _ p (← steps))
  | 10 => return answer (@checkDerivedBound_sound Rat _ p (← option rat) (← steps) (← rat))
  | 11 => return answer (@checkDerivedOptimal_sound Rat _ p (← point) (← steps) (← rat))
  | _ => throw "unknown check"

/-- info: 'ExactLP.Input.request' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms request

end ExactLP.Input

def main : IO Unit := do
  let bytes ← (← IO.getStdin).readBinToEnd
  let mut position := 0
  while position < bytes.size do
    match ExactLP.Input.request bytes position with
    | .ok valid next => IO.println (if valid then "valid" else "invalid"); position := next
    | .error cause _ => throw (.userError cause)
