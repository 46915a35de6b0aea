/-! ## Computing in the kernel

Certificates are checked by Lean's kernel. The functions that it runs are written with recursors, which it
unfolds fastest. It remembers each result, so a subterm that is shared is worked on once. -/

section
variable {α : Type u} {β : Sort v} {a b : Bool} {l : List α} {p : α → Bool}

def branch (b : Bool) (yes no : β) : β := b.rec no yes

theorem branch_cases (Q : β → Prop) {yes no : β} (h : b = true → Q yes) (k : b = false → Q no) :
    Q (branch b yes no) :=
  Bool.rec (motive := fun c => b = c → Q (branch c yes no)) k h b rfl

theorem both (h : a.and' b = true) : a = true ∧ b = true := by
  cases a
  · exact Bool.noConfusion h
  · exact ⟨rfl, h⟩

theorem either (h : a.or' b = true) : a = true ∨ b = true := by
  cases a
  · exact .inr h
  · exact .inl rfl

theorem never {Q : Prop} (h : false = true) : Q := Bool.noConfusion h

def every (l : List α) (p : α → Bool) : Bool := l.rec true fun x _ others => (p x).and' others

theorem every_spec (h : every l p = true) (x) (m : x ∈ l) : p x = true := by
  induction m with
  | head => exact (both h).1
  | tail _ _ ih => exact ih (both h).2

def exists? (l : List α) (p : α → Bool) : Bool := l.rec false fun x _ others => (p x).or' others

theorem exists_spec (h : exists? l p = true) : ∃ x ∈ l, p x = true := by
  induction l with
  | nil => exact never h
  | cons x _ ih => exact (either h).elim (⟨x, .head _, ·⟩) fun h => (ih h).imp fun _ k => ⟨.tail _ k.1, k.2⟩

def append (l r : List α) : List α := l.rec r fun x _ others => x :: others

theorem mem_append {r : List α} {x} : x ∈ append l r ↔ x ∈ l ∨ x ∈ r :=
  have : append l r = l ++ r := l.rec rfl fun x _ => congrArg (x :: ·)
  this ▸ List.mem_append

def image {γ : Type v} (l : List α) (f : α → γ) : List γ := l.rec [] fun x _ others => f x :: others

theorem mem_image {γ : Type v} {f : α → γ} {y} : y ∈ image l f ↔ ∃ x ∈ l, f x = y :=
  have : image l f = l.map f := l.rec rfl fun x _ => congrArg (f x :: ·)
  this ▸ List.mem_map

theorem all_image {γ : Type v} {f : α → γ} {Q : γ → Prop} (h : ∀ x ∈ l, Q (f x)) : ∀ y ∈ image l f, Q y :=
  fun _ m => (mem_image.1 m).elim fun x k => k.2 ▸ h x k.1

def select (l : List α) (p : α → Bool) : List α := l.rec [] fun x _ others => (p x).rec others (x :: others)

theorem mem_select {x} : x ∈ select l p → x ∈ l ∧ p x = true :=
  l.rec (absurd · List.not_mem_nil) fun y _ ih =>
    have later m := (ih m).imp_left (List.Mem.tail y)
    branch_cases (x ∈ · → _) (fun h m => (List.mem_cons.1 m).elim (fun k => k.symm ▸ And.intro (.head _) h) later)
      fun _ => later

def without (l : List α) (n : Nat) : List α := n.rec l fun _ rest => rest.rec [] fun _ tail _ => tail

def nth (l : List α) (n : Nat) (otherwise : α) : α := (without l n).rec otherwise fun x _ _ => x

theorem nth_cases {Q : α → Prop} {z n} (h : ∀ x ∈ l, Q x) (k : Q z) : Q (nth l n z) :=
  have rest : ∀ x ∈ without l n, Q x := n.rec h fun n =>
    List.rec (motive := fun r => (∀ x ∈ r, Q x) → ∀ x ∈ (r.rec [] fun _ tail _ => tail : List α), Q x)
      id (fun _ _ _ h x m => h x (.tail _ m)) (without l n)
  List.rec (motive := fun r => (∀ x ∈ r, Q x) → Q (r.rec z fun x _ _ => x))
    (fun _ => k) (fun x _ _ h => h x (.head _)) (without l n) rest

def same (a b : Bool) : Bool := a.rec (b.rec true false) b

theorem same_spec (h : same a b = true) : a = b := by
  cases a <;> cases b <;> first | rfl | exact never h

end
