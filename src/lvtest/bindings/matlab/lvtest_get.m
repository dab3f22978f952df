function p = lvtest_get(id, n, edition)
%LVTEST_GET A test problem of lvtest. Run lvtest_setup first.
%   P = LVTEST_GET('test06/6') gets a problem by its id, and P = LVTEST_GET('polak6') by its name.
%   P = LVTEST_GET('hmm/3', 50) has 50 variables; 0 or [] is the usual size.
%   P = LVTEST_GET('polak6', [], 'original') is of another edition than corrected.
%   P is a value: it may be saved, or sent to a worker. Under `lvtest record`, each P that is evaluated is one row.
%
%   P.id, P.name, P.edition
%   P.n, P.x0                        the number of variables, and the start as a column
%   P.m, P.absolute                  the number of partial functions, and whether F takes their absolute values
%   P.convex                         whether F is convex
%   P.f_opt, P.f_published           the best known value and the published one; NaN if there is none
%   P.bounds.lb, .ub                 lb <= x <= ub
%   P.linear.A, .lb, .ub             lb <= A*x <= ub
%   F = P.value(X)
%   G = P.subgradient(X)
%   [F, G] = P.value_and_subgradient(X)
%   P.hessian(X)                                   n-by-n
%   P.partials(X), P.jacobian(X), P.hessians(X)    m-by-1, m-by-n and m-by-n-by-n
%   P.components(X), P.component_subgradients(X)   in dc: 2-by-1 and 2-by-n
%   P.begin_run(), P.begin_run('BFGS')             what follows is a new recorded row, with the same label or this one
%   P.close()                        optional; a recorded row is then final
%
%   See also LVTEST_PROBLEMS.
  if nargin < 1
    error('lvtest:input', 'lvtest_get needs an id or a name, such as ''hmm/3'' or ''polak6''');
  end
  if nargin < 2 || (isnumeric(n) && isempty(n))
    n = 0;
  end
  if nargin < 3
    edition = 'corrected';
  end
  if isnumeric(n)
    n = double(n);
  end
  [key, p] = lvtest_mex('open', id, n, edition);
  p.edition = char(edition);
  p.x0 = lvtest_mex('start', key);
  bounds = lvtest_mex('bounds', key);
  p.bounds = struct('lb', bounds(1, :).', 'ub', bounds(2, :).');
  p.linear = lvtest_mex('linear', key);

  % These call the MEX file alone: a subfunction would be lost by `clear functions`, and in another process.
  p.value = @(x) lvtest_mex('value', key, x);
  p.subgradient = @(x) lvtest_mex('subgradient', key, x);
  p.value_and_subgradient = @(x) lvtest_mex('value_and_subgradient', key, x);
  p.hessian = @(x) lvtest_mex('hessian', key, x);
  p.partials = @(x) lvtest_mex('partials', key, x);
  p.jacobian = @(x) lvtest_mex('jacobian', key, x);
  p.hessians = @(x) lvtest_mex('hessians', key, x);
  p.components = @(x) lvtest_mex('components', key, x);
  p.component_subgradients = @(x) lvtest_mex('component_subgradients', key, x);
  p.begin_run = @(varargin) lvtest_mex('begin_run', key, varargin{:});
  p.close = @() lvtest_mex('close', key);
end
