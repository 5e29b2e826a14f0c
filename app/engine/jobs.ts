// All of the engine's jobs, by name.
import type { CrackJobs } from './protocol/crack-jobs';
import type { DesignJobs } from './protocol/design-jobs';
import type { DiffractionJobs } from './protocol/diffraction-jobs';
import type { EstimateJobs } from './protocol/estimate-jobs';
import type { FastJobs } from './protocol/fast-jobs';
import type { FftJobs } from './protocol/fft-jobs';
import type { FieldJobs } from './protocol/field-jobs';
import type { FlowJobs } from './protocol/flow-jobs';
import type { GridJobs } from './protocol/grid-jobs';
import type { ImageJobs } from './protocol/image-jobs';
import type { LawJobs } from './protocol/law-jobs';
import type { LinearJobs } from './protocol/linear-jobs';
import type { LoadJobs } from './protocol/load-jobs';
import type { LocalLoadJobs } from './protocol/local-load-jobs';
import type { MorphologyJobs } from './protocol/morphology-jobs';
import type { OrientationJobs } from './protocol/orientation-jobs';
import type { ParticleJobs } from './protocol/particle-jobs';
import type { PartJobs } from './protocol/part-jobs';
import type { RegionJobs } from './protocol/region-jobs';
import type { SimulationJobs } from './protocol/simulation-jobs';
import type { SurfaceJobs } from './protocol/surface-jobs';
import type { SurveyJobs } from './protocol/survey-jobs';
import type { VolumeJobs } from './protocol/volume-jobs';

export interface Jobs
  extends
    CrackJobs,
    DesignJobs,
    DiffractionJobs,
    EstimateJobs,
    FastJobs,
    FftJobs,
    FieldJobs,
    FlowJobs,
    GridJobs,
    ImageJobs,
    LawJobs,
    LinearJobs,
    LoadJobs,
    LocalLoadJobs,
    MorphologyJobs,
    OrientationJobs,
    ParticleJobs,
    PartJobs,
    RegionJobs,
    SimulationJobs,
    SurfaceJobs,
    SurveyJobs,
    VolumeJobs {}
