% zfmm2dpart against direct sums.
assert(exist('zfmm2dpart'), 3);
assert(any(strfind(get_help_text('zfmm2dpart'), 'hesstarg')));
rand('seed', 1);
[n, m] = deal(900, 700);
source = rand(2, n) .^ 3;
target = 2 * rand(2, m) - 0.5;
q = complex(rand(1, n) - 0.5, rand(1, n) - 0.5);
points = {source, target};
names = {'pot', 'grad', 'hess'; 'pottarg', 'gradtarg', 'hesstarg'};
factors = [1, -1, 2];
promised = [5e-1, 5e-2, 5e-3, 5e-4, 5e-7, 5e-10, 5e-13, 5e-15];

for side = 1:2
  inverse = 1 ./ ([1, 1i] * points{side} - ([1, 1i] * source).');
  inverse(! isfinite(inverse)) = 0;
  for k = 1:3
    [exact{side, k}, scale{side, k}] = deal(factors(k) * q * inverse .^ k, abs(factors(k) * q) * abs(inverse) .^ k);
  end
end
for iprec = -2:5
  U = zfmm2dpart(iprec, n, source, q, 1, 1, 1, m, target, 1, 1, 1);
  for k = 1:numel(names)
    assert(size(U.(names{k})), size(exact{k}));
    assert(max(abs(U.(names{k}) - exact{k}) ./ scale{k}) < promised(iprec + 3));
  end
end

% The defaults, and each flag alone.
fields = @(varargin) fieldnames(zfmm2dpart(5, n, source, q, varargin{:}))';
assert(fields(), {'pot', 'grad', 'hess', 'ier'});
assert(fields(1), {'pot', 'grad', 'hess', 'ier'});
assert(fields(false, true, false), {'grad', 'ier'});
assert(fields(0, 0, 0, m, target), {'pottarg', 'gradtarg', 'hesstarg', 'ier'});
for k = 1:3
  flags = num2cell((1:3) == k);
  V = zfmm2dpart(5, n, source, q.', 0, 0, 0, m, target, flags{:});
  assert(V, struct(names{2, k}, U.(names{2, k}), 'ier', 0), -1e-10);
end

% Undefined sums, and empty ones.
at = @(q, target) getfield(zfmm2dpart(5, 2, [0, 1; 0, 0], q, 0, 0, 0, columns(target), target, 1, 0, 0), 'pottarg');
assert(at([1, 2], [NaN, 2, -0, 1; 0, 0, 0, 0]), [complex(NaN, NaN), 2.5, complex([NaN, NaN], NaN)], 1e-15);
assert(isnan(at([1, NaN], [2; 0])));
assert(size(at([1, 2], zeros(2, 0))), [1, 0]);
assert(zfmm2dpart(5, 0, [], [], 0, 0, 0, 1, [1; 1], 1, 0, 0).pottarg, 0);

refused = @(call, words) assert_raises(call, 'stirflow:badInput', words);
refused(@() zfmm2dpart(5, n, source), 'call it as');
refused(@() zfmm2dpart(5, n, source', q), '2 rows');
refused(@() zfmm2dpart(5, n, source, q(2:end)), 'dipstr');
refused(@() zfmm2dpart(5, n, source, q, 0, 0, 0, m + 1, target), 'ntarget');
refused(@() zfmm2dpart(5, 2, [0, NaN; 0, 0], q), 'index 2');
