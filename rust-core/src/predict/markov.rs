//! The stationary law of a small Markov chain.

/// A dense matrix of transition probabilities.
#[derive(Clone, Debug)]
pub(super) struct Transitions {
    states: usize,
    chances: Vec<f64>,
}

impl Transitions {
    pub fn new(states: usize) -> Transitions {
        Transitions {
            states,
            chances: vec![0.0; states * states],
        }
    }

    pub fn add(&mut self, from: usize, to: usize, chance: f64) {
        self.chances[from * self.states + to] += chance;
    }

    /// By the elimination of Grassmann, Taksar and Heyman, which never subtracts and so keeps the
    /// digits of rare states. State 0 must be reachable from every state.
    pub fn stationary_law(mut self) -> Vec<f64> {
        let states = self.states;
        for last in (1..states).rev() {
            let (rows, removed) = self.chances.split_at_mut(last * states);
            let exits = &removed[..last];
            let leaving = exits.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for row in rows.chunks_exact_mut(states).filter(|row| row[last] > 0.0) {
                let visits = row[last] / leaving;
                row[last] = visits;
                for (chance, exit) in row.iter_mut().zip(exits) {
                    *chance += visits * exit;
                }
            }
        }
        let mut law = vec![1.0; states];
        for to in 1..states {
            law[to] = (0..to)
                .map(|from| law[from] * self.chances[from * states + to])
                .sum();
        }
        let total: f64 = law.iter().sum();
        law.iter().map(|mass| mass / total).collect()
    }
}

/// A chain with few transitions per state, built row by row.
#[derive(Debug, Default)]
pub(super) struct SparseChain {
    transitions: Vec<(u32, f64)>,
    row_ends: Vec<usize>,
    /// Where the row being built has its transition to each state, if that lies in the row.
    places: Vec<usize>,
    /// Each state's family, numbered in the order of their first states.
    families: Vec<usize>,
    family_numbers: Vec<Option<usize>>,
    family_count: usize,
}

/// The change in the families' masses, in all, at which a law counts as stationary.
const SETTLED: f64 = 1e-3;
const MOST_CYCLES: u32 = 50;

impl SparseChain {
    /// Removes every row, and returns them.
    pub fn take_rows(&mut self) -> SparseChain {
        let room = Vec::with_capacity(self.transitions.len());
        self.places.clear();
        self.families.clear();
        SparseChain {
            transitions: std::mem::replace(&mut self.transitions, room),
            row_ends: std::mem::take(&mut self.row_ends),
            ..SparseChain::default()
        }
    }

    fn row_start(&self, state: usize) -> usize {
        state.checked_sub(1).map_or(0, |last| self.row_ends[last])
    }

    /// Adds to the row being built.
    #[inline]
    pub fn add(&mut self, to: u32, chance: f64) {
        if self.places.len() <= to as usize {
            self.places.resize(to as usize + 1, usize::MAX);
        }
        let row = self.row_start(self.row_ends.len())..self.transitions.len();
        let place = &mut self.places[to as usize];
        if row.contains(place) {
            self.transitions[*place].1 += chance;
        } else {
            *place = row.end;
            self.transitions.push((to, chance));
        }
    }

    /// Scales the row being built to sum to 1. The chain should move quickly between the states of
    /// one `family`, a small number.
    pub fn end_row(&mut self, family: usize) {
        let start = self.row_start(self.row_ends.len());
        let row = &mut self.transitions[start..];
        let scale = 1.0 / row.iter().map(|(_, chance)| chance).sum::<f64>();
        row.iter_mut().for_each(|(_, chance)| *chance *= scale);
        self.row_ends.push(self.transitions.len());
        if self.family_numbers.len() <= family {
            self.family_numbers.resize(family + 1, None);
        }
        self.families
            .push(*self.family_numbers[family].get_or_insert_with(|| {
                self.family_count += 1;
                self.family_count - 1
            }));
    }

    /// The transitions out of a state.
    pub fn row(&self, from: usize) -> &[(u32, f64)] {
        &self.transitions[self.row_start(from)..self.row_ends[from]]
    }

    /// Brings `law` to the stationary one. Sweeps settle it within each family, and the chain of
    /// the families, solved exactly, settles the slow flow between them.
    pub fn settle(&self, law: &mut Vec<f64>) {
        let states = self.row_ends.len();
        let fill = if law.is_empty() {
            1.0 / states as f64
        } else {
            0.0
        };
        law.resize(states, fill);
        for _ in 0..MOST_CYCLES {
            self.sweep(law);
            if self.balance(law) < SETTLED {
                break;
            }
        }
    }

    /// Gauss–Seidel sweeps.
    fn sweep(&self, law: &mut [f64]) {
        let mut inflow = vec![0.0; law.len()];
        let push = |inflow: &mut [f64], from: usize, mass: f64| {
            for &(to, chance) in self.row(from) {
                inflow[to as usize] += mass * chance;
            }
        };
        for (from, &mass) in law.iter().enumerate() {
            push(&mut inflow, from, mass);
        }
        for _ in 0..3 {
            for (from, mass) in law.iter_mut().enumerate() {
                let change = inflow[from].max(0.0) - *mass;
                *mass += change;
                push(&mut inflow, from, change);
            }
        }
    }

    /// Scales each family to its stationary mass, and returns how much mass that moved.
    fn balance(&self, law: &mut [f64]) -> f64 {
        // Keeps families that the chain has left for good from dividing by zero.
        const TRACE: f64 = 1e-14;
        let mut masses = vec![0.0; self.family_count];
        for (mass, &family) in law.iter_mut().zip(&self.families) {
            *mass += TRACE;
            masses[family] += *mass;
        }
        let mut coarse = Transitions::new(self.family_count);
        for (from, &family) in self.families.iter().enumerate() {
            let weight = law[from] / masses[family];
            coarse.add(family, 0, TRACE * weight);
            for &(to, chance) in self.row(from) {
                coarse.add(family, self.families[to as usize], weight * chance);
            }
        }
        let targets = coarse.stationary_law();
        for (mass, &family) in law.iter_mut().zip(&self.families) {
            *mass *= targets[family] / masses[family];
        }
        let total: f64 = masses.iter().sum();
        targets
            .iter()
            .zip(masses)
            .map(|(target, mass)| (target - mass / total).abs())
            .sum()
    }
}
