function [library, build] = lvtest_library()
%LVTEST_LIBRARY The path of the shared library that the MEX file loads, and a text that tells its builds apart.
%   It serves lvtest_setup and the MEX file, and is no part of the public interface.
  if ispc()
    suffix = 'dll';
  elseif ismac()
    suffix = 'dylib';
  else
    suffix = 'so';
  end
  package = fileparts(fileparts(fileparts(mfilename('fullpath'))));
  library = fullfile(package, 'lib', ['liblvtest_corrected.' suffix]);
  if ~isfile(library)
    error('lvtest:setup', '%s is missing. Use the folder of `lvtest config --bindings`, in an ordinary install', library);
  end
  facts = dir(library);
  build = sprintf('%d-%.6f', facts.bytes, facts.datenum);

  % After an upgrade, the system would hand back the library that it has loaded. The root's data outlive `clear all`.
  if isappdata(0, 'lvtest_build') && ~strcmp(getappdata(0, 'lvtest_build'), build)
    error('lvtest:setup', 'this session has loaded another build of lvtest. Start a new one to use %s', library);
  end
  setappdata(0, 'lvtest_build', build);
end
