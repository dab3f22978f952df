% The time of [f, g] = p.value_and_subgradient(x) in Octave, over that of the problem retyped.
% Each time is the best of several alternating rounds.
addpath(fullfile(getenv('BINDINGS'), 'matlab'));
lvtest_setup

function [f, g] = rosenbrock(x)
  valley = x(2) - x(1)^2;
  f = 100*valley^2 + (1 - x(1))^2;
  g = [-400*x(1)*valley - 2*(1 - x(1)); 200*valley];
end

function [f, g] = cb2(x)
  e = 2*exp(x(2) - x(1));
  [f, k] = max([x(1)^2 + x(2)^4, (2 - x(1))^2 + (2 - x(2))^2, e]);
  if k == 1
    g = [2*x(1); 4*x(2)^3];
  elseif k == 2
    g = 2*x - 4;
  else
    g = [-e; e];
  end
end

function [f, g] = dem(x)
  [f, k] = max([5*x(1) + x(2), -5*x(1) + x(2), x'*x + 4*x(2)]);
  if k == 1
    g = [5; 1];
  elseif k == 2
    g = [-5; 1];
  else
    g = 2*x + [0; 4];
  end
end

function [f, g] = maxq(x)
  [f, k] = max(x.^2);
  g = zeros(size(x));
  g(k) = 2*x(k);
end

function seconds = time_calls(p, x)
  started = tic();
  for k = 1:2000
    [f, g] = p.value_and_subgradient(x);
  end
  seconds = toc(started);
end

retyped = {'test19/1', @rosenbrock; 'test19/3', @cb2; 'test19/5', @dem; 'test19/19', @maxq};
for k = 1:size(retyped, 1)
  ours = lvtest_get(retyped{k, 1});
  theirs = struct('value_and_subgradient', retyped{k, 2});
  x = ours.x0 + 0.1;
  [f, g] = ours.value_and_subgradient(x);
  [their_f, their_g] = theirs.value_and_subgradient(x);
  assert(norm([f; g] - [their_f; their_g]) <= 1e-12*norm([f; g]));
  best = [Inf, Inf];
  for repeat = 1:15
    best = min(best, [time_calls(ours, x), time_calls(theirs, x)]);
  end
  fprintf('Octave, [f, g] of %s over a retyped function: %.2f\n', ours.name, best(1)/best(2));
end
