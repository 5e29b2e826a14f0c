import type { Block } from '../common/blocks';
// What one pass through a recipe has found so far.
import type { Doubt } from '../common/doubts';
import { InputError, isCancellation, messageOf } from '../common/errors';
import type { Box } from '../common/geometry';
import type { Keep, Kept } from '../common/keep';
import type { ModelFacts } from '../common/scan-model';
import type { Mask } from '../imaging/mask-record';
import type { Shape } from '../imaging/operations/operation';
import type { Segmentation } from '../imaging/segment';
import type { StoredVolume } from '../imaging/stored-volume';
import { findDoubts } from '../project/doubts';
import { survey, type Survey } from '../project/forecast';
import type { PhaseShare } from '../project/image-pipeline';
import type { Link } from '../project/linked-files';
import { modelFactsOf } from '../project/model-facts';
import type { Pipeline } from '../project/pipeline';
import type { RecipeInput, StudySettings } from '../project/recipe';
import { segmentWarnings, type StudyOutcome } from '../project/runner';
import type { ScanFacts } from '../project/scan-facts';
import { StepCache } from '../project/step-cache';
import type { GreyVolume } from '../scans/import';
import { ChoiceNeeded } from '../scans/source';
import type { Cost } from '../studies/core/study';
import { readInterruption, type Interruption } from '../studies/shared/checkpoint';
import { explainFileError } from '../system/files';
import type { Problem, StepName } from './state';

export interface StudyFindings {
  cost?: Cost;
  survey?: Survey;
  /** Why it cannot run. */
  problem?: string;
  /** That problem is a property which a phase lacks. */
  lacksProperty?: boolean;
  outcome?: StudyOutcome;
  /** Those of this very outcome, if it is a result. */
  blocks?: Block[];
  /** The outcome has the right numbers, but was stored with less of an error budget than the recipe asks for. */
  partial?: boolean;
  interrupted?: Interruption;
}

const missingProperties = [
  'no-conductivity',
  'no-crack-energy',
  'no-expansion',
  'no-orientations',
  'no-strength',
  'no-yield-stress',
];

export interface Findings {
  /** The recipe that they are of. */
  input?: RecipeInput;
  missing?: Link[];
  scan?: ScanFacts;
  stages: (GreyVolume & Shape)[];
  segmentation?: Segmentation & { phases: PhaseShare[] };
  mask?: Mask;
  model?: ModelFacts;
  doubts?: Doubt[];
  /** The box that the studies solve, and its classes. */
  solved?: Box & { classes: StoredVolume };
  studies: Map<string, StudyFindings>;
  /** The step that is under way, or the one that failed. */
  at?: StepName;
  problem?: Problem;
}

export function problemOf(step: StepName, thrown: unknown): Problem {
  const error = explainFileError(thrown);
  if (isCancellation(error)) return { step, code: 'cancelled', message: 'This step was cancelled.' };
  const code = error instanceof InputError ? error.code : 'failure';
  return { step, code, message: messageOf(error), choice: error instanceof ChoiceNeeded ? error.choice : undefined };
}

/** Fills in the steps up to the segmentation. */
export async function findSpecimen(pipeline: Pipeline, findings: Findings): Promise<void> {
  findings.at = 'scan';
  const scan = (findings.scan = await pipeline.scan());
  findings.stages = [{ ...(await pipeline.imported()), spacing: scan.spacing }];
  findings.at = 'prepare';
  await pipeline.stages((stages) => (findings.stages = stages));
  findings.at = 'segment';
  findings.mask = await pipeline.mask();
  findings.segmentation = {
    ...(await pipeline.segmented()),
    phases: await pipeline.phases(),
    warnings: await segmentWarnings(pipeline),
  };
  const { from, size } = await pipeline.spec();
  findings.solved = { from, size, classes: await pipeline.solvedPart(findings.segmentation) };
  findings.model = await modelFactsOf(pipeline);
  findings.doubts = await findDoubts(pipeline);
  findings.at = undefined;
}

class NotSolved extends Error {}

/** The settings, and then those that give the same result with less around it. */
function withLess(settings: StudySettings): StudySettings[] {
  const { errorBudget, coarseStart } = settings;
  return [
    settings,
    ...(errorBudget === 'full' ? [{ ...settings, errorBudget: true }] : []),
    ...(errorBudget ? [{ ...settings, errorBudget: false }] : []),
    ...(coarseStart ? [{ ...settings, errorBudget: false, coarseStart: false }] : []),
  ];
}

/** What can be said of a study without starting a solve. */
export async function findStudy(
  pipeline: Pipeline,
  settings: StudySettings,
  cache: StepCache,
  used: Set<string>,
): Promise<StudyFindings> {
  const findings: StudyFindings = {};
  const find = async <Value>(step: string, inputs: unknown): Promise<Kept<Value> | undefined> => {
    const kept = await cache.find<Value>(StepCache.keyOf(step, inputs));
    if (kept) used.add(kept.key);
    return kept;
  };
  const stored: Keep = async <Value>(step: string, inputs: unknown) => {
    const kept = await find<Value>(step, inputs);
    if (kept) return kept;
    const begun = await find('checkpoint', inputs);
    findings.interrupted = begun && (await readInterruption(begun.folder));
    throw new NotSolved();
  };
  try {
    findings.cost = await pipeline.plan(settings);
    for (const tried of withLess(settings)) {
      findings.partial = tried !== settings;
      findings.outcome = await pipeline.study(tried, stored).catch((error: unknown) => {
        if (error instanceof NotSolved) return undefined;
        throw error;
      });
      if (findings.outcome) break;
    }
    if (findings.cost) findings.survey = await survey(findings.cost, pipeline);
  } catch (error) {
    if (isCancellation(error)) throw error;
    if (error instanceof InputError) {
      findings.problem = error.message;
      findings.lacksProperty = missingProperties.includes(error.code);
    }
  }
  return findings;
}
