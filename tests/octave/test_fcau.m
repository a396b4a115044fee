% fcau against analytic answers.
assert(exist('fcau'), 3);
assert(any(strfind(get_help_text('fcau'), 'finf')));
n = 96;
exact = @(z) 2 - 1i + 1 ./ (z + 0.5) + 0.1 ./ (z - 0.4i) .^ 2;

% From the open domain down to the boundary, and at nodes.
[et, etp] = circles([0, -0.5, 0.4i], [1, -0.2, -0.15], n);
z = [0.3, -0.5 + 0.2 * exp(1i) * (1 + 10 .^ -(1:16)), et([n + 1, 2 * n + 7]).'];
assert(fcau(et, etp, exact(et), [z, 1 - 1e-12]), exact([z, 1 - 1e-12]), 1e-13);
assert(fcau(et, etp, ones(3 * n, 1), [0.1, 0.5]), [1, 1], 1e-14);

holes = n + 1:3 * n;
outside = @(z) fcau(et(holes), etp(holes), exact(et(holes)), z, n, 2 - 1i);
assert(outside([z, 30i]), exact([z, 30i]), 1e-13);
assert(outside([1, NaN; Inf, 2i]), [exact(1), complex(NaN, NaN); 2 - 1i, exact(2i)], 1e-13);
assert(size(outside(zeros(1, 0))), [1, 0]);

% Logical and single data are numbers too, and one NaN spoils every value.
assert(fcau(et, etp, true(3 * n, 1), single(0.5)), 1, 1e-14);
assert(isnan(fcau(et, etp, [NaN; et(2:end)], [0.1, 0.5])), [true, true]);

refused = @(call, words) assert_raises(call, 'stirflow:badInput', words);
refused(@() fcau(et, etp, et, z, n), 'call it as');
refused(@() fcau(et, etp, et(holes), z), 'f must have');
refused(@() fcau(et, etp, et, z, n, [0, 0]), 'finf');
refused(@() fcau(et, etp, et, 'z'), 'doubles');
refused(@() fcau([NaN; et(2:end)], etp, et, z), 'index 1');
refused(@() fcau([], [], [], z), 'et must have');
