% FCAU  Evaluate an analytic function from its boundary values.
%
%   fz = fcau(et, etp, f, z)            in a bounded domain
%   fz = fcau(et, etp, f, z, n, finf)   in an unbounded one
%
%   et, etp   the curves and their derivatives, as for fbie
%   f         the function at each node
%   z         points of the domain, in an array of any shape, which fz has too
%   n         the nodes on each curve
%   finf      the function's value at infinity
%
%   The barycentric Cauchy formula keeps its accuracy up to and on the
%   boundary. NaN in z gives NaN there, and NaN in f everywhere. Outside the
%   domain the result means nothing.
%
%   This is stirflow's replacement for the function of M. M. S. Nasser,
%   Electron. Trans. Numer. Anal. 44 (2015) 189-229.
%
%   See also fbie.
