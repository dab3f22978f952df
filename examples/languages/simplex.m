[~, folder] = system('lvtest config --bindings');
addpath(fullfile(strtrim(folder), 'matlab'));
lvtest_setup  % compiles the MEX file, the first time

p = lvtest_get('hmm/3', 50);
[f, g] = p.value_and_subgradient(p.x0);
x = fminsearch(p.value, p.x0, optimset('MaxFunEvals', 2000, 'Display', 'off'));
