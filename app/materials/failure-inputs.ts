// What a material says about breaking. No linear study uses it.
import { label, notNegative, positive, quantity, vector } from '../common/inputs';

export const failureInputs = {
  crackEnergy: quantity('crackEnergy', notNegative)
    .optional()
    .meta(label('Crack energy', 'For each area of crack, as in 30 J/m². The crack studies need it, or the toughness.')),
  toughness: quantity('toughness', positive)
    .optional()
    .meta(label('Toughness', 'K_Ic, in place of the crack energy, which is then K² (1 − ν²) / E.', { advanced: true })),
  tensileStrength: quantity('stress', positive)
    .optional()
    .meta(label('Tensile strength', 'Where a crack starts in the flawless solid.', { advanced: true })),
  cleavageNormal: vector.optional().meta(
    label('Cleavage normal', 'The normal of the plane that the crack energy holds for, or the axis of a fibre.', {
      advanced: true,
    }),
  ),
  cleavageRatio: quantity('number', positive)
    .optional()
    .meta(
      label(
        'Cleavage ratio',
        'How many times more a crack costs that contains the cleavage normal: 10 for a grain, 0.02 for a carbon fibre.',
        { advanced: true, placeholder: '1' },
      ),
    ),
  hydrostaticStrength: quantity('stress', positive)
    .optional()
    .meta(
      label(
        'Hydrostatic strength',
        "The mean stress at which it yields, by Green's elliptic criterion, for the strength study. Left out, it never does.",
        { advanced: true },
      ),
    ),
};
