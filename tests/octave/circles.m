function [et, etp] = circles(centers, radii, n)
  % Stacked circles of n nodes each. A negative radius runs clockwise.
  turn = exp(2i * pi * (0:n - 1)' / n * sign(radii));
  et = reshape(centers + abs(radii) .* turn, [], 1);
  etp = reshape(1i * radii .* turn, [], 1);
end
