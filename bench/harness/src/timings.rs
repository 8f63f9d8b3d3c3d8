//! Interleaved timing, and statistics that hold up on a busy machine.

use std::time::Duration;

use fastrand::Rng;

/// The time that each contender took in each round. Contenders are known by their index.
pub struct Timings {
    /// Indexed by contender, then by round.
    seconds: Vec<Vec<f64>>,
}

impl Timings {
    /// Calls `time` on every contender once per round, so that a slow spell hits them all alike.
    pub fn interleave<C>(
        contenders: &[C],
        rounds: usize,
        mut time: impl FnMut(&C) -> Duration,
    ) -> Self {
        let mut seconds: Vec<_> = contenders.iter().map(|_| Vec::with_capacity(rounds)).collect();
        let mut order: Vec<_> = (0..contenders.len()).collect();
        let mut rng = Rng::with_seed(0);
        for _ in 0..rounds {
            // A run inherits the heap and the caches from the one before, so vary which that is.
            rng.shuffle(&mut order);
            for &index in &order {
                seconds[index].push(time(&contenders[index]).as_secs_f64());
            }
        }
        Self { seconds }
    }

    /// The contender's median time, in seconds.
    pub fn median(&self, contender: usize) -> f64 {
        median(self.seconds[contender].clone())
    }

    /// The contender's shortest time, in seconds. Far below the median, it shows a noisy machine.
    pub fn best(&self, contender: usize) -> f64 {
        self.seconds[contender].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// How many times as fast `contender` is as `other`.
    ///
    /// This is the median of the ratios within each round, which cancels drift between rounds.
    pub fn speedup(&self, contender: usize, other: usize) -> f64 {
        let rounds = self.seconds[contender].iter().zip(&self.seconds[other]);
        median(rounds.map(|(own, others)| others / own).collect())
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}
