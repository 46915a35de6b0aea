/-! ## The rule of derivatives: a finite simulation proves an inequality -/

/-- After `action`, and with the help of these cited `facts`, both sides come to the pair of this number.
At the start of a table the action is `one`. -/
structure Arrival where
  action : Term
  facts : List Nat
  pair : Nat

/-- That `known * lower` is below the sum of `upper`. -/
structure Pair where
  lower : Term
  upper : List Term
  known : Term
  arrivals : List Arrival

structure Table where
  read : Term → Regex
  facts : List (Regex × Regex)
  pairs : List Pair

def Pair.empty : Pair := ⟨.zero, [], .zero, []⟩

def Table.pair (T : Table) (arrival : Arrival) : Pair := nth T.pairs arrival.pair .empty

/-- The atoms under which `t` is a derivative of `e` by `a`. -/
def Regex.derives (e : Regex) (a : Term) (t : Regex) : Guard :=
  .ofAny (select e.moves (·.action.equals a)) fun m => .provided (m.target.equals t) m.guard

/-- What some fact says is `0`, by `f`. -/
def Table.ruledOut (T : Table) (f : Regex → Guard) : Guard :=
  .ofAny T.facts fun c => .provided (Regex.equals .zero c.2) (f c.1)

/-- The pairs of atoms between which `a` is `0`, or of which one is `0` itself. -/
def Table.impossible (T : Table) (a : Term) : Guard :=
  ((T.ruledOut (·.accepted 0)).union (T.ruledOut (·.accepted 1))).union <| T.ruledOut fun z =>
    .ofAny z.moves fun m => .provided (m.action.equals a) (m.guard.inter (m.target.accepted 1))

/-- Each fact in turn adds the summands of its lower side to the terms at hand, where those of its upper are. -/
def Table.extended (T : Table) (facts : List Nat) : (atHand : Regex → Guard) → Regex → Guard :=
  facts.rec id fun i _ later atHand => later fun t => (atHand t).union <|
    .provided (exists? (nth T.facts i (.zero, .zero)).1.summands (·.equals t))
      (.ofAll (nth T.facts i (.zero, .zero)).2.summands atHand)

/-- Between which atoms the derivative `t` by `a` comes to a pair. -/
def Table.covered (T : Table) (arrivals : List Arrival) (atHand : Regex → Guard) (a : Term) (t : Regex) : Guard :=
  .ofAny (select arrivals (·.action.equals a)) fun arrival => .provided ((T.read (T.pair arrival).lower).equals t) <|
    (Guard.ofAll (T.pair arrival).upper fun u => T.extended arrival.facts atHand (T.read u)).inter
      ((T.read (T.pair arrival).known).accepted 1)

def Table.acceptsEnough (T : Table) (pair : Pair) : Bool :=
  (((T.read pair.lower).accepted 0).inter ((T.read pair.known).accepted 0)).entails
    (.ofAny pair.upper fun u => (T.read u).accepted 0) (T.ruledOut (·.accepted 0))

def Table.answers (T : Table) (pair : Pair) (m : Move) : Bool :=
  (((T.read pair.known).accepted 0).inter m.guard).entails
    (T.covered pair.arrivals (fun t => .ofAny pair.upper fun u => (T.read u).derives m.action t) m.action m.target)
    (T.impossible m.action)

def Table.proves (T : Table) (start : List Arrival) (lower upper : Regex) : Bool :=
  (every (.empty :: T.pairs) fun pair =>
    (T.acceptsEnough pair).and' (every (T.read pair.lower).moves (T.answers pair))).and' <|
  every lower.summands fun t => Guard.entails (.leaf true)
    (T.covered start (fun t => .leaf (exists? upper.summands (·.equals t))) .one t) (T.ruledOut (·.accepted 1))

section
variable {K : Type u} [KleeneAlgebra K] {M : Model K} {T : Table} {σ : Nat → Bool} {x y p v : K}

def Table.sum (T : Table) (M : Model K) (upper : List Term) : K := upper.rec 0 fun u _ others =>
    M.eval (T.read u) + others

theorem le_sum {upper u} (m : u ∈ upper) : M.eval (T.read u) ≤ T.sum M upper :=
  m.rec (fun _ => le_add_left le_rfl) fun _ _ _ => le_add_right

theorem ruledOut_sound (facts : M.Satisfies T.facts) {f} (h : (T.ruledOut f).Under σ) :
    ∃ z, M.eval z ≤ 0 ∧ (f z).Under σ :=
  have ⟨c, m, h⟩ := under_any h
  have h := under_provided h
  ⟨c.1, le_trans (facts c m) (ge_of_eq (congrArg M.eval (Regex.equals_eq h.1))), h.2⟩

theorem atom_ruledOut (facts : M.Satisfies T.facts) {side} (atom : M.IsAtom x) (described : M.Describes σ side x)
    (h : (T.ruledOut (·.accepted side)).Under σ) : x ≤ 0 :=
  (ruledOut_sound facts h).elim fun _ k => le_trans (passes_le atom ((under_accepted described).1 k.2)) k.1

theorem impossible_sound (facts : M.Satisfies T.facts) (first : M.IsAtom x) (second : M.IsAtom y)
    (before : M.Describes σ 0 x) (after : M.Describes σ 1 y) {a} (h : (T.impossible a).Under σ) :
    M.mul (M.mul x (M.action a)) y ≤ 0 := by
  obtain h | h := under_union.1 h
  · exact (under_union.1 h).elim (fun h => zero_mul_le (zero_mul_le (atom_ruledOut facts first before h)))
      fun h => mul_zero_le (atom_ruledOut facts second after h)
  obtain ⟨_, vanishes, h⟩ := ruledOut_sound facts h
  obtain ⟨m, listed, h⟩ := under_any h
  have guards := under_inter.1 (under_provided h).2
  exact Term.equals_spec (under_provided h).1 ▸ le_trans
    (mul_le_right (passes_le second ((under_accepted after).1 guards.2)))
    (le_trans (moves_sound first before guards.1 listed) vanishes)

/-- After `p`, each term at hand is below `v`. -/
def Model.AtHand (M : Model K) (σ : Nat → Bool) (p v : K) (atHand : Regex → Guard) : Prop :=
  ∀ t, (atHand t).Under σ → M.mul p (M.eval t) ≤ v

theorem extended_sound (facts : M.Satisfies T.facts) (l) {atHand} (h : M.AtHand σ p v atHand) :
    M.AtHand σ p v (T.extended l atHand) := by
  induction l generalizing atHand with
  | nil => exact h
  | cons i _ ih =>
    refine ih fun t k => (under_union.1 k).elim (h t) fun k => ?_
    obtain ⟨s, m, same⟩ := exists_spec (under_provided k).1
    exact Regex.equals_eq same ▸ le_trans (mul_le_right (le_trans (summand_le m)
      (nth_cases (Q := fun c : Regex × Regex => M.eval c.1 ≤ M.eval c.2) facts le_rfl)))
      (by_summands fun u m => h u (under_all (under_provided k).2 u m))

theorem covered_sound (facts : M.Satisfies T.facts) (after : M.Describes σ 1 y) {arrivals atHand a t}
    (h : M.AtHand σ p v atHand) (k : (T.covered arrivals atHand a t).Under σ) :
    ∃ pair ∈ Pair.empty :: T.pairs,
      T.read pair.lower = t ∧ M.Passes y (T.read pair.known) ∧ M.mul p (T.sum M pair.upper) ≤ v :=
  have ⟨arrival, _, k⟩ := under_any k
  have guards := under_inter.1 (under_provided k).2
  ⟨T.pair arrival, nth_cases (Q := (· ∈ _ :: T.pairs)) (fun _ => .tail _) (.head _),
    Regex.equals_eq (under_provided k).1,
    (under_accepted after).1 guards.2,
    List.rec (motive := fun l => (∀ u ∈ l, M.mul p (M.eval (T.read u)) ≤ v) → M.mul p (T.sum M l) ≤ v)
      (fun _ => mul_zero_le le_rfl) (fun u _ ih k => mul_add_le (k u (.head _)) (ih fun u m => k u (.tail _ m))) _
      fun u m => extended_sound facts _ h _ (under_all guards.1 u m)⟩

/-- The upper side of each pair bounds the words of its lower side. -/
theorem pairs_sound (facts : M.Satisfies T.facts) {stock : List K}
    (stocked : ∀ q ∈ Pair.empty :: T.pairs, T.sum M q.upper ∈ stock)
    (checked : ∀ q ∈ Pair.empty :: T.pairs,
      (T.acceptsEnough q).and' (every (T.read q.lower).moves (T.answers q)) = true)
    (steps) {pair} (m : pair ∈ Pair.empty :: T.pairs) (atom : M.IsAtom x) (known : M.Passes x (T.read pair.known))
    (h : M.Matches (T.read pair.lower) ⟨x, steps⟩) : M.Bounded stock steps x (T.sum M pair.upper) := by
  induction steps generalizing pair x with
  | nil =>
    obtain ⟨σ, before, _⟩ := describe M x x
    obtain ⟨_, passes⟩ | ⟨_, _, _, _, wrong, _⟩ := moves_complete (c := ⟨x, []⟩) before h
    · refine (under_entails (both (checked _ m)).1
        (under_inter.2 ⟨(under_accepted before).2 passes, (under_accepted before).2 known⟩)).elim (fun k => ?_)
        fun k => le_of_le_zero (atom_ruledOut facts atom before k)
      exact (under_any k).elim fun _ k => le_trans (passes_le atom ((under_accepted before).1 k.2)) (le_sum k.1)
    · exact absurd wrong.symm (List.cons_ne_nil _ _)
  | cons step steps ih =>
    intro next
    obtain ⟨σ, before, after⟩ := describe M x step.2
    obtain ⟨move, listed, guard, ⟨y, _⟩, shape, later⟩ :=
      (moves_complete (c := ⟨x, step :: steps⟩) before h).resolve_left (List.cons_ne_nil _ _ ·.1)
    obtain ⟨rfl, rfl⟩ := List.cons.inj shape
    obtain k | k := under_entails (every_spec (both (checked _ m)).2 move listed)
      (under_inter.2 ⟨(under_accepted before).2 known, guard⟩)
    · refine (covered_sound (p := M.mul x (M.action move.action)) (v := T.sum M pair.upper) facts after
        (fun t k => ?_) k).elim
        fun q ⟨m, lower, known, below⟩ => .inr ⟨_, stocked q m, le_trans (mul_le_left (suffixed_le next.small)) below,
          ih m next known (lower ▸ later)⟩
      obtain ⟨u, upper, k⟩ := under_any k
      obtain ⟨answer, listed, k⟩ := under_any k
      have k := under_provided k
      exact Regex.equals_eq k.1 ▸ Term.equals_spec (mem_select listed).2 ▸
        le_trans (moves_sound atom before k.2 (mem_select listed).1) (le_sum upper)
    · exact .inl (impossible_sound facts atom next before after k)

theorem table_sound (facts : M.Satisfies T.facts) {start e f} (h : T.proves start e f = true) :
    M.eval e ≤ M.eval f := by
  refine le_of_words (stock := (Pair.empty :: T.pairs).map (T.sum M ·.upper)) fun c atom k => ?_
  obtain ⟨t, m, k⟩ := matches_summand k
  obtain ⟨σ, _, after⟩ := describe M c.atom c.atom
  refine (under_entails (σ := σ) (every_spec (both h).2 t m) rfl).symm.imp (atom_ruledOut facts atom after)
    fun covered => ?_
  refine (covered_sound (p := 1) (v := M.eval f) facts after (fun t k => ?_) covered).elim
    fun q ⟨m, lower, known, below⟩ =>
    ⟨_, List.mem_map_of_mem m, le_trans (ge_of_eq M.one_left) below,
      pairs_sound facts (fun _ => List.mem_map_of_mem) (every_spec (both h).1) _ m atom known (lower ▸ k)⟩
  exact (exists_spec k).elim fun _ k => Regex.equals_eq k.2 ▸ le_trans (le_of_eq M.one_left) (summand_le k.1)

end

def Rule.table {threads} (place : Place) (tests : List Nat) (start : List Arrival) (pairs : List Pair) :
    Rule.{u} threads :=
  .regular place tests (fun facts => Table.proves ⟨Term.regex place tests, facts, pairs⟩ start)
    fun _ facts _ _ hold => table_sound (T := ⟨_, facts, _⟩) hold
