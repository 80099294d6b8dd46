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
