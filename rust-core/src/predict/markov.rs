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
    families: Vec<usize>,
}

impl SparseChain {
    pub fn add(&mut self, to: u32, chance: f64) {
        self.transitions.push((to, chance));
    }

    /// Ends the row of a state in `family`, scales it to 1 and returns its sum before that.
    pub fn end_row(&mut self, family: usize) -> f64 {
        let row = &mut self.transitions[self.row_ends.last().copied().unwrap_or(0)..];
        let total: f64 = row.iter().map(|(_, chance)| chance).sum();
        row.iter_mut().for_each(|(_, chance)| *chance /= total);
        self.row_ends.push(self.transitions.len());
        self.families.push(family);
        total
    }

    fn row(&self, from: usize) -> &[(u32, f64)] {
        let start = if from == 0 {
            0
        } else {
            self.row_ends[from - 1]
        };
        &self.transitions[start..self.row_ends[from]]
    }

    /// Brings `law` to the stationary one. Sweeps settle it within each family, and the chain of
    /// the families, solved exactly, settles the slow flow between them.
    pub fn settle(&self, law: &mut Vec<f64>, family_bound: usize) {
        let states = self.row_ends.len();
        let fill = if law.is_empty() {
            1.0 / states as f64
        } else {
            0.0
        };
        law.resize(states, fill);
        let mut numbers = vec![usize::MAX; family_bound];
        let mut count = 0;
        let families: Vec<usize> = self
            .families
            .iter()
            .map(|&family| {
                if numbers[family] == usize::MAX {
                    numbers[family] = count;
                    count += 1;
                }
                numbers[family]
            })
            .collect();
        for _ in 0..50 {
            self.sweep(law, 2);
            if self.balance(law, &families, count) < 1e-4 {
                break;
            }
        }
    }

    fn sweep(&self, law: &mut [f64], sweeps: u32) {
        let mut inflow = vec![0.0; law.len()];
        for (from, mass) in law.iter().enumerate() {
            for &(to, chance) in self.row(from) {
                inflow[to as usize] += mass * chance;
            }
        }
        for _ in 0..sweeps {
            for (from, mass) in law.iter_mut().enumerate() {
                let change = inflow[from].max(0.0) - *mass;
                *mass += change;
                for &(to, chance) in self.row(from) {
                    inflow[to as usize] += change * chance;
                }
            }
        }
    }

    fn balance(&self, law: &mut [f64], families: &[usize], count: usize) -> f64 {
        const TRACE: f64 = 1e-14;
        let mut masses = vec![0.0; count];
        for (mass, &family) in law.iter_mut().zip(families) {
            *mass += TRACE;
            masses[family] += *mass;
        }
        let mut coarse = Transitions::new(count);
        for (from, &family) in families.iter().enumerate() {
            let weight = law[from] / masses[family];
            coarse.add(family, 0, TRACE * weight);
            for &(to, chance) in self.row(from) {
                coarse.add(family, families[to as usize], weight * chance);
            }
        }
        let targets = coarse.stationary_law();
        for (mass, &family) in law.iter_mut().zip(families) {
            *mass *= targets[family] / masses[family];
        }
        targets
            .iter()
            .zip(masses)
            .map(|(target, mass)| (target - mass).abs())
            .sum()
    }
}
