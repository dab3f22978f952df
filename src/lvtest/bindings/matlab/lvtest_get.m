function p = lvtest_get(id, n)
%LVTEST_GET A test problem of lvtest, in edition corrected. Run lvtest_setup first.
%   P = LVTEST_GET('test06/1') gets a problem by its id, and P = LVTEST_GET('hmm/3', 50) one with 50 variables.
%   Under `lvtest record`, each P that is evaluated is one row.
%
%   P.id, P.n, P.x0                  the id, the number of variables, and the start as a column
%   P.m, P.absolute                  the number of partial functions, and whether F takes their absolute values
%   P.bounds.lb, .ub                 lb <= x <= ub
%   P.linear.A, .lb, .ub             lb <= A*x <= ub
%   F = P.value(X)
%   G = P.subgradient(X)
%   [F, G] = P.value_and_subgradient(X)
%   P.partials(X), P.jacobian(X)                   m-by-1 and m-by-n
%   P.components(X), P.component_subgradients(X)   in dc: 2-by-1 and 2-by-n
%   P.close()                        optional; a recorded row is then final
  if nargin < 2
    n = 0;
  end
  if isa(id, 'string')
    id = char(id);
  end
  if isnumeric(n)
    n = double(n);
  end
  key = lvtest_mex(id, n);
  n = double(key(3));
  rows = double(key(6));

  p.id = id;
  p.n = n;
  p.m = double(key(4));
  p.absolute = key(5) == 1;
  p.x0 = lvtest_mex('start', key, []);
  bounds = lvtest_mex('bounds', key, []);
  p.bounds = struct('lb', bounds(1:n), 'ub', bounds(n + 1:end));
  linear = lvtest_mex('linear', key, []);
  p.linear = struct('A', by_rows(linear(2*rows + 1:end), n), 'lb', linear(1:rows, 1), 'ub', linear(rows + 1:2*rows, 1));

  p.value = @(x) lvtest_mex('value', key, x);
  p.subgradient = @(x) lvtest_mex('subgradient', key, x);
  p.value_and_subgradient = @(x) first_and_rest(lvtest_mex('value_and_subgradient', key, x));
  p.partials = @(x) lvtest_mex('partials', key, x);
  p.jacobian = @(x) by_rows(lvtest_mex('jacobian', key, x), n);
  p.components = @(x) lvtest_mex('components', key, x);
  p.component_subgradients = @(x) by_rows(lvtest_mex('component_subgradients', key, x), n);
  p.close = @() close_problem(key);
end

function matrix = by_rows(entries, n)
  matrix = reshape(entries, n, numel(entries)/n).';
end

function [first, rest] = first_and_rest(entries)
  first = entries(1);
  rest = entries(2:end);
end

function close_problem(key)
  [~] = lvtest_mex('close', key, []);
end
