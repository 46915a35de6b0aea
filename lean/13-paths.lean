/-! ## The one lemma about stars

It stands in for star-continuity. As in Kozen's completeness proof, the paths of a finite graph are summed up
by elements of the algebra. -/

/-- At a node, `known` holds, and whatever follows it has to be below `bound`. -/
structure Node (K : Type u) where
  known : K
  bound : K

section
variable {K : Type u} [KleeneAlgebra K] {P : Product K} {A B I : Node K → Prop} {s : Node K} {g x : K}

def Product.Leads (P : Product K) (s : Node K) (p : K) (t : Node K) : Prop := P.mul p t.bound ≤ s.bound

theorem leads_mul {t w p q} (h : P.Leads s p t) (k : P.Leads t q w) : P.Leads s (P.mul p q) w :=
  regroup_right (le_trans (mul_le_right k) h)

structure Edge (P : Product K) where
  source : Node K
  label : K
  target : Node K
  leads : P.Leads source label target

def Closed (E : List (Edge P)) (R : Node K → K) : Prop := ∀ e ∈ E, P.mul (R e.source) e.label ≤ R e.target

/-- `R t` stands for all paths from `s` to `t`. The edges are added one at a time. -/
theorem paths (E : List (Edge P)) (s : Node K) : ∃ R, 1 ≤ R s ∧ (∀ t, P.Leads s (R t) t) ∧ Closed E R := by
  induction E generalizing s with
  | nil =>
    have := Classical.propDecidable
    refine ⟨fun t => if s = t then 1 else 0, ge_of_eq (if_pos rfl), fun t => ?_, List.forall_mem_nil _⟩
    by_cases h : s = t
    · exact le_trans (prefixed_le (le_of_eq (if_pos h))) (h ▸ le_rfl)
    · exact zero_mul_le (le_of_eq (if_neg h))
  | cons e E ih =>
    obtain ⟨R, start, leads, closed⟩ := ih s
    obtain ⟨S, restart, returns, reclosed⟩ := ih e.target
    let through := P.mul (P.mul (R e.source) (P.star (P.mul e.label (S e.source)))) e.label
    have arrives : P.Leads s through e.target :=
      leads_mul (leads_mul (leads _) (P.induct_left (leads_mul e.leads (returns _)))) e.leads
    refine ⟨fun t => R t + P.mul through (S t), le_add_left start,
      fun t => add_mul_le (leads t) (leads_mul arrives (returns t)), List.forall_mem_cons.2 ⟨?_, fun d m => ?_⟩⟩
    · exact le_add_right (le_trans (mul_le_left (add_le (le_suffixed P.one_le_star)
        (regroup_right (regroup_right (mul_le_right P.unfold_right))))) (le_suffixed restart))
    · exact add_mul_le (le_add_left (closed d m)) (le_add_right (regroup_right (mul_le_right (reclosed d m))))

/-- Each piece of `x` leads from `s` to a node in `B`. -/
def Product.Sends (P : Product K) (s : Node K) (x : K) (B : Node K → Prop) : Prop :=
  Cover (fun q => ∃ p t, B t ∧ P.Leads s p t ∧ q ≤ P.mul p t.known) x

/-- A Hoare triple. -/
def Product.Triple (P : Product K) (A : Node K → Prop) (g : K) (B : Node K → Prop) : Prop :=
  ∀ s, A s → P.Sends s (P.mul s.known g) B

theorem sends_stay (m : B s) (h : x ≤ s.known) : P.Sends s x B :=
  .piece ⟨1, s, m, le_of_eq P.one_left, le_trans h (ge_of_eq P.one_left)⟩

theorem sends_then (h : P.Sends s x A) (k : P.Triple A g B) : P.Sends s (P.mul x g) B :=
  h.before fun _ ⟨p, t, m, leads, below⟩ => .under (le_trans (mul_le_left below) (le_of_eq P.assoc)) <|
    (k t m).after fun _ ⟨q, w, m, next, below⟩ =>
      .piece ⟨P.mul p q, w, m, leads_mul leads next, le_trans (mul_le_right below) (ge_of_eq P.assoc)⟩

def Product.total (P : Product K) (N : List (Node K)) (R : Node K → K) : K :=
  N.rec 0 fun t _ others => P.mul (R t) t.known + others

theorem le_total {N R t} (m : t ∈ N) : P.mul (R t) t.known ≤ P.total N R :=
  m.rec (fun _ => le_add_left le_rfl) fun _ _ _ => le_add_right

/-- A triple uses only finitely many edges. -/
theorem edges {N : List (Node K)} (L : List (Node K)) (h : P.Triple (· ∈ L) g (· ∈ N)) :
    ∃ E : List (Edge P), ∀ R, Closed E R → P.mul (P.total L R) g ≤ P.total N R := by
  induction L with
  | nil => exact ⟨[], fun _ _ => zero_mul_le le_rfl⟩
  | cons s L ih =>
    have one {x} (h : P.Sends s x (· ∈ N)) : ∃ E : List (Edge P), ∀ R, Closed E R → P.mul (R s) x ≤ P.total N R := by
      induction h with
      | piece h =>
        obtain ⟨p, t, m, leads, below⟩ := h
        exact ⟨[⟨s, p, t, leads⟩], fun R c =>
          le_trans (mul_le_right below) (regroup_left (le_trans (mul_le_left (c _ (.head _))) (le_total m)))⟩
      | zero => exact ⟨[], fun _ _ => mul_zero_le le_rfl⟩
      | under below _ i => exact i.imp fun _ k R c => le_trans (mul_le_right below) (k R c)
      | add _ _ i j =>
        obtain ⟨⟨D, i⟩, E, j⟩ := And.intro i j
        exact ⟨D ++ E, fun R c => have c := List.forall_mem_append.1 c; mul_add_le (i R c.1) (j R c.2)⟩
    obtain ⟨D, i⟩ := one (h s (.head _))
    obtain ⟨E, j⟩ := ih fun t m => h t (.tail _ m)
    exact ⟨D ++ E, fun R c => have c := List.forall_mem_append.1 c; add_mul_le (regroup_right (i R c.1)) (j R c.2)⟩

/-- An invariant of finitely many nodes holds through a star. -/
theorem triple_star {all : List (Node K)} (finite : ∀ t, I t → t ∈ all) (h : P.Triple I g I) :
    P.Triple I (P.star g) I := by
  obtain ⟨N, rfl⟩ : ∃ N : List (Node K), I = (· ∈ N) :=
    have := Classical.propDecidable
    ⟨all.filter (I ·), funext fun t => propext
      ⟨fun m => List.mem_filter.2 ⟨finite t m, decide_eq_true m⟩, fun m => of_decide_eq_true (List.mem_filter.1 m).2⟩⟩
  intro s m
  obtain ⟨E, invariant⟩ := edges N h
  obtain ⟨R, start, leads, closed⟩ := paths E s
  have sends (L : List (Node K)) : L ⊆ N → P.Sends s (P.total L R) (· ∈ N) :=
    L.rec (fun _ => .zero) fun t _ ih k =>
      .add (.piece ⟨R t, t, k (.head _), leads t, le_rfl⟩) (ih fun _ m => k (.tail _ m))
  exact .under (le_trans (mul_le_left (le_trans (le_prefixed start) (le_total m)))
    (P.induct_right (invariant R closed)))
    (sends N fun _ => id)

/-- The sums of `parts` are finitely many, and among them is a best `b` with `p * b ≤ v`. -/
theorem best_sums (P : Product K) (parts : List K) :
    ∃ sums : List K, ∀ p v, ∃ b ∈ sums, P.mul p b ≤ v ∧ ∀ x ∈ parts, P.mul p x ≤ v → x ≤ b := by
  induction parts with
  | nil => exact ⟨[0], fun _ _ => ⟨0, .head _, mul_zero_le le_rfl, List.forall_mem_nil _⟩⟩
  | cons x _ ih =>
    obtain ⟨sums, ih⟩ := ih
    refine ⟨sums ++ sums.map (x + ·), fun p v => ?_⟩
    obtain ⟨b, m, below, best⟩ := ih p v
    by_cases h : P.mul p x ≤ v
    · exact ⟨x + b, List.mem_append_right _ (List.mem_map_of_mem m), mul_add_le h below,
        List.forall_mem_cons.2 ⟨fun _ => le_add_left le_rfl, fun y m k => le_add_right (best y m k)⟩⟩
    · exact ⟨b, List.mem_append_left _ m, below, List.forall_mem_cons.2 ⟨(absurd · h), best⟩⟩

end
