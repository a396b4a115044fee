% fbie against analytic answers.
assert(exist('fbie'), 3);
assert(any(strfind(get_help_text('fbie'), 'gmrestol')));
warning('error', 'stirflow:notConverged');
n = 128;
exact = @(z) (1 + 1i) ./ (z + 0.5) + 0.1 ./ (z - 0.4i) .^ 2;

% Mixed angles in a bounded domain; this also fixes the sign of h.
[et, etp] = circles([0, -0.5, 0.4i], [1, -0.2, -0.15], n);
A = kron(exp(1i * [0; 0.7; -2]), ones(n, 1)) .* (et - 0.3 + 0.3i);
constants = kron([0.5; -1; 2], ones(n, 1));
gam = real(A .* exact(et)) - constants;
[mu, h] = fbie(et, etp, A, gam, n, 5, [], 1e-14, 100);
assert(isreal(mu) && isreal(h));
assert(mu, imag(A .* exact(et)), 1e-12);
assert(h, constants, 1e-12);

% Other forms of the arguments.
assert(fbie(et.', etp.', A.', gam.', int32(n), 5, [], 1e-14, 100), mu);
assert(fbie(et, etp, A, gam, n, 5, 4, 1e-14, 50), mu, 1e-11);
assert(fbie(et, etp, A, (1 + 2i) * gam, n, 5, [], 1e-14, 100), (1 + 2i) * mu, 1e-12);
assert(fbie(et, etp, A, zeros(3 * n, 1), n, 5, [], 1e-14, 100), zeros(3 * n, 1));
for iprec = -2:5
  assert(fbie(et, etp, A, gam, n, iprec, [], 1e-13, 100), mu, max(10 ^ (-3 * iprec), 1e-11));
end

% An A of no special form.
other = A .* exp(conj(et) / 2);
[mu_other, h] = fbie(et, etp, other, real(other .* exact(et)), n, 5, [], 1e-14, 100);
assert(mu_other, imag(other .* exact(et)), 1e-11);
assert(h, zeros(3 * n, 1), 1e-11);

% Stopping short is a warning, and leaves a result.
assert_raises(@() fbie(et, etp, A, gam, n, 5, [], 1e-14, 6), 'stirflow:notConverged', 'after 6 steps');
assert_raises(@() fbie(et, etp, A, gam, n, 5, 2, 1e-14, 2), 'stirflow:notConverged', 'after 4 steps');
warning('off', 'stirflow:notConverged');
assert(fbie(et, etp, A, gam, n, 5, [], 1e-14, 6), mu, 1e-2);
warning('error', 'stirflow:notConverged');

on_first = (1:numel(et))' <= n;
assert(fbie(et, etp, A, on_first, n, 5, [], 1e-14, 100), fbie(et, etp, A, double(on_first), n, 5, [], 1e-14, 100));

refused = @(call, words) assert_raises(call, 'stirflow:badInput', words);
refused(@() fbie(et, etp, A, gam), 'call it as');
refused(@() fbie(et, etp, A, gam, 100, 5, [], 1e-14, 100), 'no multiple');
refused(@() fbie(et, etp(2:end), A, gam, n, 5, [], 1e-14, 100), 'etp must have');
refused(@() fbie(et, etp, 0 * A, gam, n, 5, [], 1e-14, 100), 'nowhere zero, but vanishes at index 1');
refused(@() fbie(et, etp, A, gam / 0, n, 5, [], 1e-14, 100), 'finite');
refused(@() fbie(et, etp, A, {gam}, n, 5, [], 1e-14, 100), 'doubles');
refused(@() fbie(et, etp, A, gam, n, 6, [], 1e-14, 100), 'iprec');
refused(@() fbie(et, etp, A, gam, n, 5, [], 1e-14, 0.5), 'maxit');

% A real A, and one number for it, outside two disks.
[et, etp] = circles([-0.5, 0.4i], [-0.2, -0.15], n);
for A = {ones(2 * n, 1), 1}
  [mu, h] = fbie(et, etp, A{1}, real(exact(et)) + 3, n, 5, [], 1e-14, 100);
  assert([mu, h], [imag(exact(et)), -3 * ones(2 * n, 1)], 1e-12);
end

% The logarithmic capacity of a square of side 2, on a mesh whose nodes coincide at the corners.
n = 2048;
u = (0:n / 4 - 1)' / (n / 4);
rise = u .^ 7 ./ (u .^ 7 + (1 - u) .^ 7);
rate = 7 * (u .* (1 - u)) .^ 6 ./ (u .^ 7 + (1 - u) .^ 7) .^ 2 * 2 / pi;
et = kron((-1i) .^ (0:3).', 1 + 1i - 2i * rise);
etp = kron((-1i) .^ (0:3).', -2i * rate);
assert(et(1) == et(2) && etp(1) == 0);
[~, h] = fbie(et, etp, 1, -log(abs(et)), n, 5, [], 1e-14, 100);
assert(exp(mean(h)), gamma(1 / 4) ^ 2 / (2 * pi ^ 1.5), 1e-10);

% The function survives being cleared after it has used threads.
[et, etp] = circles(0, -1, 2 ^ 15);
clear fbie
assert(fbie(et, etp, 1, real(et), 2 ^ 15, 5, [], 1e-13, 100), -imag(et), 1e-12);
clear all
