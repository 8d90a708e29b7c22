// The rules of the queue, written as plainly as possible and played one second at a time. It shares no code with the
// simulator, and takes none of its short cuts.

const total = (values) => values.reduce((sum, value) => sum + value, 0);

function factorsOf(tree, policy, after, before) {
  const isHidden = (node) => !tree[node].isUser && tree[node].shares === "parent";
  const below = (node) => [...tree.keys()].filter((other) => other > 0 && tree[other].parent === node);
  const childrenOf = (node) =>
    below(node)
      .flatMap((child) => (isHidden(child) ? childrenOf(child) : child))
      .sort((a, b) => a - b);
  const used = (node, usage) =>
    tree[node].isUser ? usage[node] : total(below(node).map((child) => used(child, usage)));
  const numeric = (node) => (tree[node].shares === "parent" ? 0 : tree[node].shares);
  const partOf = (node, parent) => numeric(node) / total(childrenOf(parent).map(numeric)) || 0;
  const factors = [];
  if (policy.algorithm === "classic") {
    const visit = (parent, S, E) => {
      for (const node of childrenOf(parent)) {
        const usage = tree[node].isUser ? after : before;
        const [s, u] = [partOf(node, parent), used(node, usage) / used(0, usage) || 0];
        const own = tree[node].shares === "parent" ? [S, E] : [S * s, parent === 0 ? u : u + (E - u) * s];
        factors[node] = own[0] > 0 ? 2 ** (-own[1] / own[0]) : 0;
        visit(node, ...own);
      }
    };
    visit(0, 1, used(0, before) > 0 ? 1 : 0);
    return factors;
  }
  const users = tree.filter(({ isUser }) => isUser).length;
  let [reached, rank] = [0, users];
  const walk = (parent, isParentTied) => {
    // Siblings share the other terms of s · U(parent) / U, and leaving those out keeps ties exact.
    const level = (node) =>
      tree[node].shares === "parent" ? Infinity : numeric(node) && numeric(node) / used(node, after);
    const order = childrenOf(parent).sort(
      (a, b) => level(b) - level(a) || tree[b].isUser - tree[a].isUser || a - b,
    );
    for (const [k, node] of order.entries()) {
      const isTied = k === 0 ? isParentTied : level(node) === level(order[k - 1]);
      if (!tree[node].isUser) walk(node, isTied);
      else {
        if (!isTied) rank = users - reached;
        reached++;
        factors[node] = rank / users;
      }
    }
  };
  walk(0, false);
  return factors;
}

export function naiveStarts(capacity, tree, rows, policy) {
  const jobs = rows.map((row, place) => ({ ...row, place }));
  const q = policy.halfLife > 0 ? 1 - 693 / 1000 / policy.halfLife : 1;
  const [reservations, margin] = { conservative: [Infinity, 1], easy: [1, 0], none: [0, 0] }[policy.backfill];
  let usage = tree.map(() => 0);
  let lastTick = Math.min(...jobs.map(({ eligible }) => eligible));
  let factors = factorsOf(tree, policy, usage, usage);
  const charge = (job, now) => {
    usage[job.leaf] += job.billing * ((now - job.charged) * q ** (now - job.charged));
    job.charged = now;
  };
  const priority = ({ leaf, eligible, size }) => {
    const age = Math.min(1, Math.max(0, lastTick - eligible) / policy.maxAge);
    const sum =
      policy.fairShareWeight * factors[leaf] + policy.ageWeight * age + policy.sizeWeight * (size / capacity);
    return policy.scheduler === "basic" ? 1 : Math.max(1, Math.floor(sum));
  };
  const runningAt = (now) => jobs.filter(({ start, run }) => start <= now && now < start + run);
  const pass = (now) => {
    const queue = jobs
      .filter(({ start, eligible }) => start === undefined && eligible <= now)
      .sort((a, b) => priority(b) - priority(a) || a.eligible - b.eligible || a.place - b.place);
    const begin = (job) => Object.assign(job, { start: now, charged: now });
    while (queue[0]?.size <= capacity - total(runningAt(now).map(({ size }) => size))) begin(queue.shift());
    if (reservations === 0) return;
    const plan = runningAt(now).map(({ start, limit, size }) => ({ from: start, to: start + limit, size }));
    const freeAt = (time) =>
      capacity - total(plan.map(({ from, to, size }) => (from <= time && time < to ? size : 0)));
    const hasRoom = (size, from, to) =>
      [from, ...plan.map((each) => each.from)].every(
        (time) => time < from || time >= to || freeAt(time) >= size,
      );
    let reserved = 0;
    for (const job of queue.slice(0, policy.depth)) {
      const { size, limit } = job;
      const fits = hasRoom(size, now, now + limit + margin);
      if (fits) begin(job);
      else if (reserved++ >= reservations) continue;
      const from = Math.min(
        ...[now, ...plan.map(({ to }) => to)].filter((time) => hasRoom(size, time, time + limit)),
      );
      plan.push({ from, to: from + limit, size });
    }
  };
  for (let now = lastTick; jobs.some(({ start }) => start === undefined); now++) {
    const ended = jobs.filter(({ start, run }) => start + run === now);
    if (policy.chargesTails) for (const job of ended) charge(job, now);
    if (ended.length > 0 || jobs.some(({ eligible }) => eligible === now)) pass(now);
    if (now < lastTick + policy.period) continue;
    const before = usage.map((amount) => amount * q ** policy.period);
    usage = [...before];
    for (const job of runningAt(now)) charge(job, now);
    [lastTick, factors] = [now, factorsOf(tree, policy, usage, before)];
    pass(now);
  }
  return jobs.map(({ start }) => start);
}
