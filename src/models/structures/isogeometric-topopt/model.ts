import type { Model } from '../../core/model.ts';
import { SOLVER_LIMIT } from '../../shared/solver.ts';
import { adviseMaterial } from '../declaration/advice.ts';
import { EXCESS, ITERATIONS, OPTIMISER_PARAMETERS, SEED_HOLES } from '../declaration/optimisation.ts';
import { structureParameters } from '../declaration/parameters.ts';
import { PART_ROLES } from '../declaration/roles.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import { build } from './build.ts';
import type { IsogeometricParams } from './params.ts';

export const model: Model<IsogeometricParams> = {
  ...STRUCTURE,
  id: 'isogeometric-topopt',
  law: '(\\mathbf{x},\\ \\mathbf{u},\\ \\Phi) = \\textstyle\\sum_i N_i\\,(\\mathbf{P}_i,\\ \\mathbf{u}_i,\\ \\phi_i)',
  summary:
    'The stiffest part on an exact CAD patch. One NURBS basis carries the shape, the displacement and the level set, whose ' +
    'coefficients are the design, so new holes open by themselves. The cells are the knot spans. Select a control point to drag it.',
  paper: 'Wang and Benson (2015)',
  dimensions: [2],
  blank: { min: [0, 0], max: [2, 1], cells: [64, 32] },
  roles: {
    ...PART_ROLES,
    controlPoint: {
      label: 'Control point',
      pen: 'source',
      still: true,
      takesPoints: true,
      help: 'The net of the patch, row by row in the order of placing. With none, the patch is the box.',
      attributes: {
        weight: {
          type: 'number',
          label: 'Weight',
          default: 1,
          atLeast: 0.01,
          below: 100.001,
          help: 'How strongly it pulls the patch. A quarter of a circle has 0.70711 on its middle point.',
        },
      },
    },
  },
  parameters: {
    volumeFraction: OPTIMISER_PARAMETERS.volumeFraction,
    spread: {
      type: 'number',
      label: 'Spread',
      default: 2,
      atLeast: 0.25,
      below: 16.001,
      slider: () => [1, 4],
      help: 'The width γ of the smoothed delta, in knot spans: how far from the edge the level set still changes readily.',
    },
    netWidth: {
      type: 'number',
      label: 'Points in a row',
      default: 3,
      atLeast: 2,
      below: 33,
      whole: true,
      help: 'The number of control points in each row of the net.',
    },
    symmetry: {
      ...OPTIMISER_PARAMETERS.symmetry,
      help: 'Keeps the design the same on both sides of the middle of the patch, along its rows (x) or its columns (y).',
    },
    degree: {
      type: 'number',
      label: 'Degree',
      default: 2,
      atLeast: 1,
      below: 4,
      whole: true,
      advanced: true,
      help: 'The degree of the NURBS basis. With 1 it is the basis of bilinear elements.',
    },
    iterations: { ...ITERATIONS, default: 150 },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      default: 1e-4,
      atLeast: 0,
      below: 1,
      advanced: true,
      help: 'The run ends when a step at the final volume changes the compliance by less than this fraction.',
    },
    seedHoles: SEED_HOLES,
    ...structureParameters('optimisation'),
    solverLimit: { ...SOLVER_LIMIT, default: 1000 },
  },
  measures: {
    ...STRUCTURE.measures,
    excess: EXCESS,
    unknowns: { label: 'Unknowns', help: 'There are two unknowns for each control point of the refined patch.' },
    lagrangeUnknowns: {
      label: 'By Lagrange',
      help: 'The unknowns that Lagrange elements of the same degree would need.',
    },
  },
  marks: {
    net: { label: 'Control net', shown: true, help: 'The lines that join the control points.' },
    controlMesh: {
      label: 'Refined net',
      help: 'The control net of the refined patch, whose points carry the unknowns.',
    },
  },
  advise: adviseMaterial,
  build,
};
