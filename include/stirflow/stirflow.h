/* All of libstirflow. Files are read by libstirflow_io, which has its own header, stirflow/io.h. */
#ifndef STIRFLOW_STIRFLOW_H
#define STIRFLOW_STIRFLOW_H

#include "stirflow/base.h"
#include "stirflow/capacity.h"
#include "stirflow/chaos.h"
#include "stirflow/flow.h"
#include "stirflow/limits.h"
#include "stirflow/loads.h"
#include "stirflow/map.h"
#include "stirflow/mix.h"
#include "stirflow/rh.h"
#include "stirflow/scene.h"
#include "stirflow/sum.h"

#endif
