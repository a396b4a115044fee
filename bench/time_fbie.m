% Usage: octave-cli bench/time_fbie.m FOLDER
% Times the fbie in FOLDER on the flow of examples/ellipses-15.json, and prints the time and mu as JSON.
addpath(make_absolute_filename(argv(){1}));
warning('off', 'Octave:function-name-clash');
scene = jsondecode(fileread('examples/ellipses-15.json'));
n = 1024;
t = 2 * pi * (0:n - 1)' / n;
point = @(pair) complex(pair(1), pair(2));

function [z, slope] = ellipse(shape, t, sense)
  turn = exp(1i * pi * shape.angle_deg / 180);
  semi = shape.semi_axes .* [1; sense];
  z = complex(shape.center(1), shape.center(2)) + turn * complex(semi(1) * cos(t), semi(2) * sin(t));
  slope = turn * complex(-semi(1) * sin(t), semi(2) * cos(t));
end

[et, etp] = ellipse(scene.vessel, t, 1);
gam = zeros(n, 1);
for body = scene.bodies'
  [z, slope] = ellipse(body, t, -1);
  et = [et; z];
  etp = [etp; slope];
  gam = [gam; imag(conj(point(body.velocity)) * z)];
end
for body = scene.bodies'
  gam += body.circulation / (2 * pi) * log(abs(et - point(body.center)));
end

% A point of the fluid, between the bodies and the vessel.
A = et - 2i;
% One cycle of up to 100 steps. With an empty restart, Octave's gmres would spend its time clearing two square
% matrices as wide as the problem. evalc keeps its report out of the JSON.
seconds = Inf;
started = tic;
for run = 1:100
  start = tic;
  evalc('[mu, h] = fbie(et, etp, A, gam, n, 5, 100, 1e-13, 1);');
  seconds = min(seconds, toc(start));
  if run >= 3 && toc(started) > 2
    break
  end
end
printf('{"seconds": %.6g, "mu": [%s]}\n', seconds, sprintf('%.17g,', mu)(1:end - 1));
